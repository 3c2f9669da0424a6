use axum::http::StatusCode;
use pforte_core::secret::Token;
use pforte_core::session;
use pforte_core::sign_in::{self, CodeAnswer, Credentials};
use pforte_core::token::{self, Signer};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, SignedIn};
use super::step::{Done, Step, as_otp, attempt};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(login))
        .routes(routes!(verify_code))
        .routes(routes!(recovery_login))
        .routes(routes!(resend_code))
        .routes(routes!(continue_login))
        .routes(routes!(refresh))
        .routes(routes!(logout))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct LoginRequest {
    #[schema(format = Email)]
    email: String,
    #[schema(format = Password)]
    password: String,
    /// A session of 30 days instead of 7.
    remember_me: Option<bool>,
    /// From this device's last sign-in. A trusted device needs no mailed code.
    device_token: Option<String>,
    /// From Turnstile, after `CAPTCHA_REQUIRED`.
    captcha_token: Option<String>,
}

/// Begin a sign-in
#[utoipa::path(post, path = "/v1/auth/login", tag = "Sign-in", request_body = LoginRequest, responses(
    (status = 200, body = Step, description = "The password is right"),
    (status = 400, description = "`CAPTCHA_REQUIRED`"),
    (status = 401, description = "`INVALID_CREDENTIALS`"),
    (status = 403, description = "`EMAIL_UNVERIFIED`, `ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `DEVICE_BLOCKED`, `PASSWORD_RESET_REQUIRED`"),
    (status = 423, description = "`ACCOUNT_LOCKED` with `Retry-After`, `ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn login(Caller(mut call): Caller, Json(body): Json<LoginRequest>) -> Reply<Json<Step>> {
    call.client.device_token = body.device_token.as_deref().and_then(Token::parse);
    call.client.captcha_token = body.captcha_token;
    let signer = Signer::ready(&call).await?;
    let stay_signed_in = body.remember_me.unwrap_or_default();
    let typed = Credentials { email: &body.email, password: &body.password, stay_signed_in };
    Ok(Json(Step::of(&signer, sign_in::with_password(&call, typed).await?)?))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct CodeRequest {
    flow_token: String,
    /// The 6 digits.
    otp: String,
    /// Shown in the user's list of devices.
    device_name: Option<String>,
    #[schema(default = true)]
    trust_device: Option<bool>,
    /// From Turnstile, after `CAPTCHA_REQUIRED`.
    captcha_token: Option<String>,
}

/// Give the code, from the mail or the authenticator
#[utoipa::path(post, path = "/v1/auth/2fa/verify", tag = "Sign-in", request_body = CodeRequest, responses(
    (status = 200, body = Step, description = "The code is right"),
    (status = 400, description = "`MFA_CODE_INVALID`, `CAPTCHA_REQUIRED`"),
    (status = 401, description = "`MFA_TOKEN_INVALID`: begin again"),
    (status = 403, description = "`ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `DEVICE_BLOCKED`, `PASSWORD_RESET_REQUIRED`"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn verify_code(Caller(mut call): Caller, Json(body): Json<CodeRequest>) -> Reply<Json<Step>> {
    call.client.captcha_token = body.captcha_token;
    let signer = Signer::ready(&call).await?;
    let typed = CodeAnswer {
        code: &body.otp,
        trust_device: body.trust_device.unwrap_or(true),
        device_name: body.device_name.as_deref().unwrap_or_default(),
    };
    let outcome = sign_in::with_code(&call, &attempt(&body.flow_token)?, typed).await;
    Ok(Json(Step::of(&signer, outcome.map_err(as_otp)?)?))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct RecoveryRequest {
    flow_token: String,
    /// A backup code, in any letter case, with or without its dash.
    recovery_code: String,
    /// From Turnstile, after `CAPTCHA_REQUIRED`.
    captcha_token: Option<String>,
}

/// Give a backup code in place of the authenticator
///
/// A new authenticator must be set up next.
#[utoipa::path(post, path = "/v1/auth/recovery-login", tag = "Sign-in", request_body = RecoveryRequest, responses(
    (status = 200, body = Step, description = "The code is right"),
    (status = 400, description = "`MFA_BACKUP_CODE_INVALID`, `CAPTCHA_REQUIRED`"),
    (status = 401, description = "`MFA_TOKEN_INVALID`: begin again"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn recovery_login(
    Caller(mut call): Caller,
    Json(body): Json<RecoveryRequest>,
) -> Reply<Json<Step>> {
    call.client.captcha_token = body.captcha_token;
    let signer = Signer::ready(&call).await?;
    let outcome =
        sign_in::with_backup_code(&call, &attempt(&body.flow_token)?, &body.recovery_code).await;
    Ok(Json(Step::of(&signer, outcome.map_err(|error| error.renaming("code", "recoveryCode"))?)?))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct FlowRequest {
    flow_token: String,
}

/// Mail another code or approval link
///
/// Those already on their way stay good.
#[utoipa::path(post, path = "/v1/auth/2fa/resend", tag = "Sign-in", request_body = FlowRequest, responses(
    (status = 204, description = "It is on its way"),
    (status = 403, description = "`DEVICE_BLOCKED`, `ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `PASSWORD_RESET_REQUIRED`"),
    (status = 401, description = "`MFA_TOKEN_INVALID`: begin again"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn resend_code(Caller(call): Caller, Json(body): Json<FlowRequest>) -> Reply<StatusCode> {
    let token = attempt(&body.flow_token)?;
    match sign_in::waiting(&call, &token).await?.map(|waiting| waiting.step) {
        Some(sign_in::Step::Approval) => sign_in::resend_approval(&call, &token).await?,
        _ => sign_in::resend_email_code(&call, &token).await?,
    }
    Ok(StatusCode::NO_CONTENT)
}

/// Go on after an approval
///
/// At the `approval` step, call it every few seconds. At any other it says where the sign-in stands.
#[utoipa::path(post, path = "/v1/auth/login/continue", tag = "Sign-in", request_body = FlowRequest, responses(
    (status = 200, body = Step, description = "The step that it is at now"),
    (status = 403, description = "`DEVICE_BLOCKED` if the owner blocked it, `ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `PASSWORD_RESET_REQUIRED`"),
    (status = 401, description = "`MFA_TOKEN_INVALID`: begin again"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
))]
async fn continue_login(Caller(call): Caller, Json(body): Json<FlowRequest>) -> Reply<Json<Step>> {
    let signer = Signer::ready(&call).await?;
    Ok(Json(Step::of(&signer, sign_in::go_on(&call, &attempt(&body.flow_token)?).await?)?))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct RefreshRequest {
    refresh_token: String,
}

/// Get new tokens
///
/// The refresh token is replaced. Used again within 10 seconds, it yields the same successor;
/// used again later, it ends all of the account's sessions.
#[utoipa::path(post, path = "/v1/auth/refresh", tag = "Sign-in", request_body = RefreshRequest, responses(
    (status = 200, body = Done, description = "New tokens for the same session"),
    (status = 401, description = "`SESSION_REVOKED`, or `UNAUTHENTICATED` if the token is unknown or comes from another network or kind of client"),
    (status = 403, description = "`ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `PASSWORD_RESET_REQUIRED`"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn refresh(Caller(call): Caller, Json(body): Json<RefreshRequest>) -> Reply<Json<Done>> {
    let signer = Signer::ready(&call).await?;
    let (session, successor) = token::refresh(&call, &body.refresh_token).await?;
    Ok(Json(Done::new(&signer, &session, &successor)?))
}

/// Sign out
#[utoipa::path(post, path = "/v1/auth/logout", tag = "Sign-in", security(("bearer" = [])), responses(
    (status = 204, description = "The session has ended"),
))]
async fn logout(SignedIn(call, session): SignedIn) -> Reply<StatusCode> {
    session::sign_out(&call, &session).await?;
    Ok(StatusCode::NO_CONTENT)
}
