use pforte_core::Error;
use pforte_core::invitation::{self, Acceptance};
use pforte_core::registration::{self, Form, PasswordAnswer};
use pforte_core::secret::Token;
use pforte_core::token::Signer;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, Reader};
use super::step::Step;
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(accept_invitation))
        .routes(routes!(register))
        .routes(routes!(verify_email))
        .routes(routes!(resend_verification))
}

/// What to tell the user.
#[derive(Serialize, ToSchema)]
pub(super) struct Message {
    pub message: String,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct RegisterRequest {
    #[schema(format = Email)]
    email: String,
    /// 10 to 256 characters, and not a leaked one.
    #[schema(format = Password)]
    password: String,
    /// At most 200 characters.
    name: Option<String>,
    /// `en` or `de`, for mail and pages. The default is that of `Accept-Language`, else the site's.
    language: Option<String>,
    /// From Turnstile, if the site has a `captchaSiteKey`.
    captcha_token: Option<String>,
}

/// Register an account
///
/// Mails a link. The reply is the same whether or not the address has an account.
#[utoipa::path(post, path = "/v1/auth/register", tag = "Registration", request_body = RegisterRequest, responses(
    (status = 200, body = Message, description = "A mail is on its way"),
    (status = 400, description = "`CAPTCHA_REQUIRED`"),
    (status = 403, description = "`FORBIDDEN` if accounts are by invitation only"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn register(
    Caller(mut call): Caller,
    Reader(language): Reader,
    Json(body): Json<RegisterRequest>,
) -> Reply<Json<Message>> {
    call.client.captcha_token = body.captcha_token;
    let form = Form {
        email: &body.email,
        password: &body.password,
        name: body.name.as_deref().unwrap_or_default(),
        language: Some(body.language.as_deref().unwrap_or(language.code())),
        landing: None,
    };
    registration::register(&call, form).await?;
    Ok(Json(Message { message: registration::almost_done(&call, language) }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct VerifyEmailRequest {
    /// From the mailed link.
    token: String,
    /// The one chosen when registering.
    password: Option<String>,
    /// In place of `password`: replaces the one chosen when registering.
    new_password: Option<String>,
}

/// Confirm an address
///
/// Gives no session; sign in next.
#[utoipa::path(post, path = "/v1/auth/verify-email", tag = "Registration", request_body = VerifyEmailRequest, responses(
    (status = 200, body = Message, description = "Confirmed"),
    (status = 400, description = "`LINK_INVALID`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn verify_email(
    Caller(call): Caller,
    Reader(language): Reader,
    Json(body): Json<VerifyEmailRequest>,
) -> Reply<Json<Message>> {
    let token = Token::parse(&body.token).ok_or(Error::LinkInvalid)?;
    let chosen = PasswordAnswer::Chosen(body.password.as_deref().unwrap_or_default());
    registration::confirm(
        &call,
        &token,
        body.new_password.as_deref().map_or(chosen, PasswordAnswer::New),
    )
    .await?;
    Ok(Json(Message { message: registration::now_sign_in(language) }))
}

#[derive(Deserialize, ToSchema)]
pub(super) struct EmailRequest {
    #[schema(format = Email)]
    pub email: String,
}

/// Ask for a new link
///
/// The reply is the same whether or not the address awaits confirmation.
#[utoipa::path(post, path = "/v1/auth/resend-verification", tag = "Registration", request_body = EmailRequest, responses(
    (status = 200, body = Message, description = "Sent, if there was anything to confirm"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn resend_verification(
    Caller(call): Caller,
    Reader(language): Reader,
    Json(body): Json<EmailRequest>,
) -> Reply<Json<Message>> {
    registration::resend_link(&call, &body.email).await?;
    Ok(Json(Message { message: registration::almost_done(&call, language) }))
}

#[derive(Deserialize, ToSchema)]
struct InvitationRequest {
    /// From the mailed link.
    token: String,
    #[schema(format = Password)]
    password: String,
    name: Option<String>,
}

/// Accept an invitation
#[utoipa::path(post, path = "/v1/auth/accept-invitation", tag = "Registration", request_body = InvitationRequest, responses(
    (status = 200, body = Step, description = "The account is made, and its sign-in has begun"),
    (status = 400, description = "`LINK_INVALID`, `INVITE_REVOKED`"),
))]
async fn accept_invitation(
    Caller(call): Caller,
    Json(body): Json<InvitationRequest>,
) -> Reply<Json<Step>> {
    let signer = Signer::ready(&call).await?;
    let typed = Acceptance {
        token: &body.token,
        password: &body.password,
        name: body.name.as_deref().unwrap_or_default(),
    };
    Ok(Json(Step::of(&signer, invitation::accept(&call, typed).await?)?))
}
