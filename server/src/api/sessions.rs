use axum::http::StatusCode;
use pforte_core::id::SessionId;
use pforte_core::language::Language;
use pforte_core::{Error, device, session};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::approval::Risk;
use super::devices::Origin;
use super::extract::{Id, SignedIn};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(list_sessions, end_other_sessions))
        .routes(routes!(end_session))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Session {
    id: String,
    device_id: String,
    device_name: String,
    /// Whether it is the one that is asking.
    current: bool,
    last_seen: Origin,
    #[schema(format = DateTime)]
    created_at: String,
    #[schema(format = DateTime)]
    expires_at: String,
    /// Of the sign-in that began it.
    risk: Risk,
}

impl Session {
    pub fn all(
        devices: &[device::Device],
        own: Option<SessionId>,
        language: Language,
    ) -> Vec<Self> {
        let sessions = devices
            .iter()
            .flat_map(|device| device.sessions.iter().map(move |session| (device, session)));
        sessions
            .map(|(device, session)| Self {
                id: session.id.to_string(),
                device_id: device.id.to_string(),
                device_name: device.label(language),
                current: Some(session.id) == own,
                last_seen: Origin::new(&session.whereabouts, session.last_seen_at, language),
                created_at: session.created_at.rfc3339(),
                expires_at: session.expires_at.rfc3339(),
                risk: Risk::new(&session.findings, language),
            })
            .collect()
    }
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct SessionList {
    items: Vec<Session>,
    /// Null on the last page.
    #[schema(required)]
    next_cursor: Option<String>,
}

/// List the live sessions
#[utoipa::path(get, path = "/v1/auth/sessions", tag = "Sessions and devices", security(("bearer" = [])), responses(
    (status = 200, body = SessionList, description = "This device's first"),
))]
async fn list_sessions(SignedIn(call, own): SignedIn) -> Reply<Json<SessionList>> {
    let items = Session::all(&device::list(&call, &own).await?, Some(own.id), own.account.language);
    Ok(Json(SessionList { items, next_cursor: None }))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Revoked {
    pub revoked_count: usize,
}

/// End all other sessions
#[utoipa::path(delete, path = "/v1/auth/sessions", tag = "Sessions and devices", security(("bearer" = [])), responses(
    (status = 200, body = Revoked, description = "They have ended"),
))]
async fn end_other_sessions(SignedIn(call, own): SignedIn) -> Reply<Json<Revoked>> {
    Ok(Json(Revoked { revoked_count: session::end_others(&call, &own).await? }))
}

/// End another session
#[utoipa::path(delete, path = "/v1/auth/sessions/{id}", tag = "Sessions and devices", security(("bearer" = [])), params(("id" = String, Path, description = "The session")), responses(
    (status = 204, description = "It has ended"),
    (status = 400, description = "`SESSION_CANNOT_REVOKE_CURRENT`: sign out instead"),
    (status = 404, description = "`SESSION_NOT_FOUND`"),
))]
async fn end_session(SignedIn(call, own): SignedIn, Id(id): Id<SessionId>) -> Reply<StatusCode> {
    session::end_other(&call, &own, id.ok_or(Error::SessionNotFound)?).await?;
    Ok(StatusCode::NO_CONTENT)
}
