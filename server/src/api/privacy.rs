use axum::http::StatusCode;
use pforte_core::calendar::Moment;
use pforte_core::secret::Token;
use pforte_core::{Error, privacy};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, SignedIn};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(export_account))
        .routes(routes!(delete_account))
        .routes(routes!(keep_account))
        .routes(routes!(request_address))
        .routes(routes!(confirm_address))
}

/// Download all data
#[utoipa::path(get, path = "/v1/account/export", tag = "Privacy", security(("bearer" = [])), responses(
    (status = 200, body = Object), (status = 403, description = "`REAUTH_REQUIRED`"),
))]
async fn export_account(SignedIn(call, session): SignedIn) -> Reply<Json<Value>> {
    Ok(Json(privacy::export_own(&call, &session).await?))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Deletion {
    /// Until then, a mailed link cancels it.
    delete_at: Moment,
}

/// Delete the account
#[utoipa::path(delete, path = "/v1/account", tag = "Privacy", security(("bearer" = [])), responses(
    (status = 200, body = Deletion, description = "All its sessions have ended"),
    (status = 403, description = "`REAUTH_REQUIRED`"),
    (status = 409, description = "`LAST_OWNER`"),
))]
async fn delete_account(SignedIn(call, session): SignedIn) -> Reply<Json<Deletion>> {
    Ok(Json(Deletion { delete_at: Moment(privacy::schedule_deletion(&call, &session).await?) }))
}

#[derive(Deserialize, ToSchema)]
struct MailedLink {
    token: String,
}

impl MailedLink {
    fn token(&self) -> Result<Token, Error> {
        Token::parse(&self.token).ok_or(Error::LinkInvalid)
    }
}

/// Cancel a deletion
#[utoipa::path(post, path = "/v1/account/cancel-deletion", tag = "Privacy", request_body = MailedLink, responses(
    (status = 204), (status = 400, description = "`LINK_INVALID`"),
))]
async fn keep_account(Caller(call): Caller, Json(body): Json<MailedLink>) -> Reply<StatusCode> {
    privacy::cancel_deletion(&call, &body.token()?).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, ToSchema)]
struct NewAddress {
    email: String,
}

/// Ask to change the address
///
/// Only where the tenant allows it.
#[utoipa::path(post, path = "/v1/account/email", tag = "Privacy", security(("bearer" = [])), request_body = NewAddress, responses(
    (status = 204, description = "A link is on its way to the new address"),
    (status = 403, description = "`REAUTH_REQUIRED`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn request_address(
    SignedIn(call, session): SignedIn,
    Json(body): Json<NewAddress>,
) -> Reply<StatusCode> {
    privacy::request_address(&call, &session, &body.email).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Confirm the new address
#[utoipa::path(post, path = "/v1/account/confirm-email", tag = "Privacy", request_body = MailedLink, responses(
    (status = 204), (status = 400, description = "`LINK_INVALID`"),
))]
async fn confirm_address(Caller(call): Caller, Json(body): Json<MailedLink>) -> Reply<StatusCode> {
    privacy::confirm_address(&call, &body.token()?).await?;
    Ok(StatusCode::NO_CONTENT)
}
