use axum::http::StatusCode;
use pforte_core::account;
use pforte_core::recovery::{self, ResetProof};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, Reader, SignedIn};
use super::registration::{EmailRequest, Message};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(forgot_password))
        .routes(routes!(reset_password))
        .routes(routes!(change_password))
        .routes(routes!(reauthenticate))
}

/// Ask for a reset
///
/// Mails a link and a code. The reply is the same whether or not the address has an account.
#[utoipa::path(post, path = "/v1/auth/forgot-password", tag = "Passwords", request_body = EmailRequest, responses(
    (status = 200, body = Message, description = "Sent, if there is an account"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn forgot_password(
    Caller(call): Caller,
    Reader(language): Reader,
    Json(body): Json<EmailRequest>,
) -> Reply<Json<Message>> {
    recovery::forgot_password(&call, &body.email).await?;
    Ok(Json(Message { message: recovery::mail_is_on_its_way(language) }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ResetRequest {
    /// From the mailed link.
    token: Option<String>,
    /// With `code`, in place of `token`.
    email: Option<String>,
    code: Option<String>,
    new_password: String,
}

/// Set a new password by link or code
///
/// Ends all sessions and all trust. An authenticator stays.
#[utoipa::path(post, path = "/v1/auth/reset-password", tag = "Passwords", request_body = ResetRequest, responses(
    (status = 200, body = Message, description = "Set; sign in next"),
    (status = 400, description = "`PASSWORD_RESET_TOKEN_INVALID`, `PASSWORD_RESET_TOKEN_EXPIRED`, `PASSWORD_RESET_TOKEN_USED`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn reset_password(
    Caller(call): Caller,
    Reader(language): Reader,
    Json(body): Json<ResetRequest>,
) -> Reply<Json<Message>> {
    let (email, code) =
        (body.email.as_deref().unwrap_or_default(), body.code.as_deref().unwrap_or_default());
    let proof = body.token.as_deref().map_or(ResetProof::Code { email, code }, ResetProof::Link);
    recovery::reset_password(&call, proof, &body.new_password).await?;
    Ok(Json(Message { message: recovery::password_is_set(language) }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ChangePasswordRequest {
    /// The current one.
    password: String,
    new_password: String,
}

/// Change the password
///
/// Ends the other sessions, and the other devices' trust.
#[utoipa::path(post, path = "/v1/auth/change-password", tag = "Passwords", security(("bearer" = [])), request_body = ChangePasswordRequest, responses(
    (status = 204, description = "Changed"),
    (status = 401, description = "`INVALID_CREDENTIALS`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn change_password(
    SignedIn(call, session): SignedIn,
    Json(body): Json<ChangePasswordRequest>,
) -> Reply<StatusCode> {
    account::change_password(&call, &session, &body.password, &body.new_password).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, ToSchema)]
struct PasswordRequest {
    password: String,
}

/// Give the password again
///
/// The answer to `REAUTH_REQUIRED`. It allows sensitive changes for 10 minutes.
#[utoipa::path(post, path = "/v1/auth/reauthenticate", tag = "Passwords", security(("bearer" = [])), request_body = PasswordRequest, responses(
    (status = 204, description = "It is right"),
    (status = 401, description = "`INVALID_CREDENTIALS`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn reauthenticate(
    SignedIn(call, session): SignedIn,
    Json(body): Json<PasswordRequest>,
) -> Reply<StatusCode> {
    account::reauthenticate(&call, &session, &body.password).await?;
    Ok(StatusCode::NO_CONTENT)
}
