use pforte_core::Error;
use pforte_core::contact::{self, Answer, Consent, Form};
use pforte_core::secret::Token;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, Reader};
use super::registration::Message;
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new().routes(routes!(send_contact_message)).routes(routes!(answer_consent))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ContactRequest {
    /// At most 200 characters.
    name: String,
    #[schema(format = Email)]
    email: String,
    /// At most 10,000 characters.
    message: String,
    /// Mails a link with which the sender confirms that they want to hear more.
    consent: Option<bool>,
    /// From Turnstile, if the site has a `captchaSiteKey`.
    captcha_token: Option<String>,
}

/// Send a message through the contact form
///
/// The confirmation is in the language of `Accept-Language`, else the site's.
#[utoipa::path(post, path = "/v1/contact", tag = "Contact", request_body = ContactRequest, responses(
    (status = 200, body = Message, description = "It is stored"),
    (status = 400, description = "`CAPTCHA_REQUIRED`"),
    (status = 404, description = "`NOT_FOUND` if the tenant has turned the form off"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn send_contact_message(
    Caller(mut call): Caller,
    Reader(language): Reader,
    Json(body): Json<ContactRequest>,
) -> Reply<Json<Message>> {
    call.client.captcha_token = body.captcha_token;
    let consent = body.consent.unwrap_or_default();
    contact::send(
        &call,
        Form { name: &body.name, email: &body.email, message: &body.message, consent, language },
    )
    .await?;
    Ok(Json(Message { message: contact::thanks(language) }))
}

#[derive(Deserialize, ToSchema)]
struct ConsentRequest {
    /// From the mailed link.
    token: String,
    answer: Answer,
}

/// Confirm or withdraw a consent
#[utoipa::path(post, path = "/v1/contact/consent", tag = "Contact", request_body = ConsentRequest, responses(
    (status = 200, body = Consent),
    (status = 400, description = "`LINK_INVALID`"),
))]
async fn answer_consent(
    Caller(call): Caller,
    Json(body): Json<ConsentRequest>,
) -> Reply<Json<Consent>> {
    let token = Token::parse(&body.token).ok_or(Error::LinkInvalid)?;
    Ok(Json(contact::answer_consent(&call, &token, body.answer).await?))
}
