use axum::http::StatusCode;
use pforte_core::access::can;
use pforte_core::account::admin;
use pforte_core::binding::{self, Rebinding, Report, Scope};
use pforte_core::error::Fault;
use pforte_core::id::{AccountId, DeviceId, SessionId, SignInId};
use pforte_core::language::Language;
use pforte_core::{Error, device, sign_in};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::standing::Reason;
use super::{Allowed, Named, Query};
use crate::api::approval::SignIn;
use crate::api::devices::{Device, Origin};
use crate::api::extract::Reader;
use crate::api::sessions::{Revoked, Session};
use crate::api::{Json, List, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(list_user_sessions, end_user_sessions))
        .routes(routes!(end_user_session))
        .routes(routes!(list_user_devices))
        .routes(routes!(list_user_sign_ins))
        .routes(routes!(list_watched_sign_ins))
        .routes(routes!(decide_sign_in))
        .routes(routes!(list_online))
        .routes(routes!(list_blocked_devices))
        .routes(routes!(block_device))
        .routes(routes!(get_rebinding, force_rebinding))
        .routes(routes!(undo_rebinding))
}

/// List an account's live sessions
#[utoipa::path(get, path = "/v1/admin/users/{id}/sessions", responses((status = 200, body = List<Session>)))]
async fn list_user_sessions(
    Allowed(permit): Allowed<can::ViewSessions>,
    Named(id): Named<AccountId>,
    Reader(language): Reader,
) -> Reply<Json<List<Session>>> {
    Ok(List::whole(Session::all(&admin::devices(&permit, id).await?, None, language)))
}

/// End all its sessions
#[utoipa::path(delete, path = "/v1/admin/users/{id}/sessions", request_body = Option<Reason>, responses((status = 200, body = Revoked)))]
async fn end_user_sessions(
    Allowed(permit): Allowed<can::EndSessions>,
    Named(id): Named<AccountId>,
    Json(body): Json<Reason>,
) -> Reply<Json<Revoked>> {
    Ok(Json(Revoked {
        revoked_count: admin::end_sessions(&permit, id, None, body.reason.as_deref()).await?,
    }))
}

/// End one of its sessions
#[utoipa::path(delete, path = "/v1/admin/users/{id}/sessions/{sessionId}", responses((status = 204)))]
async fn end_user_session(
    Allowed(permit): Allowed<can::EndSessions>,
    Named(id): Named<AccountId>,
    Named(session): Named<SessionId, 1>,
) -> Reply<StatusCode> {
    admin::end_sessions(&permit, id, Some(session), None).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// List its devices
#[utoipa::path(get, path = "/v1/admin/users/{id}/devices", responses((status = 200, body = List<Device>)))]
async fn list_user_devices(
    Allowed(permit): Allowed<can::ViewSessions>,
    Named(id): Named<AccountId>,
    Reader(language): Reader,
) -> Reply<Json<List<Device>>> {
    Ok(List::whole(
        admin::devices(&permit, id).await?.iter().map(|device| Device::new(device, language)),
    ))
}

/// List its latest sign-ins
#[utoipa::path(get, path = "/v1/admin/users/{id}/sign-ins", responses((status = 200, body = List<SignIn>)))]
async fn list_user_sign_ins(
    Allowed(permit): Allowed<can::ViewSessions>,
    Named(id): Named<AccountId>,
    Reader(language): Reader,
) -> Reply<Json<List<SignIn>>> {
    Ok(List::whole(
        admin::sign_ins(&permit, id)
            .await?
            .iter()
            .map(|one| SignIn::new(permit.call(), one, language)),
    ))
}

/// List risky or waiting sign-ins
#[utoipa::path(get, path = "/v1/admin/sign-ins", params(("show" = Option<String>, Query, description = "`risky` (the default) or `waiting`")),
    responses((status = 200, body = List<SignIn>, description = "Newest first")))]
async fn list_watched_sign_ins(
    Allowed(permit): Allowed<can::ViewSessions>,
    Query(filters): Query,
    Reader(language): Reader,
) -> Reply<Json<List<SignIn>>> {
    Ok(List::page(
        sign_in::watched(&permit, &filters)
            .await?
            .map(|one| SignIn::new(permit.call(), &one, language)),
    ))
}

#[derive(Deserialize, ToSchema)]
struct AdminDecision {
    /// `approve` or `block`.
    decision: String,
}

/// Decide a waiting sign-in
#[utoipa::path(post, path = "/v1/admin/sign-ins/{id}/decide", request_body = AdminDecision, responses((status = 204)))]
async fn decide_sign_in(
    Allowed(permit): Allowed<can::ManageDevices>,
    Named(id): Named<SignInId>,
    Json(body): Json<AdminDecision>,
) -> Reply<StatusCode> {
    sign_in::decide_as_admin(
        &permit,
        id,
        body.decision.parse().map_err(|_| Fault::NotAChoice.at("decision"))?,
    )
    .await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Sighting {
    account_id: AccountId,
    device_id: DeviceId,
    /// With the time when it was last seen, or blocked.
    origin: Origin,
}

impl Sighting {
    fn new(seen: &device::Sighting, language: Language) -> Self {
        Self {
            account_id: seen.account_id,
            device_id: seen.device_id,
            origin: Origin::new(&seen.from, seen.at, language),
        }
    }
}

/// List who is online
#[utoipa::path(get, path = "/v1/admin/online", responses((status = 200, body = List<Sighting>, description = "The sessions used in the last 10 minutes")))]
async fn list_online(
    Allowed(permit): Allowed<can::ViewSessions>,
    Query(filters): Query,
    Reader(language): Reader,
) -> Reply<Json<List<Sighting>>> {
    Ok(List::page(
        device::online(&permit, &filters).await?.map(|seen| Sighting::new(&seen, language)),
    ))
}

/// List blocked devices
#[utoipa::path(get, path = "/v1/admin/blocked-devices", responses((status = 200, body = List<Sighting>)))]
async fn list_blocked_devices(
    Allowed(permit): Allowed<can::ViewSessions>,
    Query(filters): Query,
    Reader(language): Reader,
) -> Reply<Json<List<Sighting>>> {
    Ok(List::page(
        device::blocked(&permit, &filters).await?.map(|seen| Sighting::new(&seen, language)),
    ))
}

#[derive(Deserialize, ToSchema)]
struct Block {
    blocked: bool,
}

/// Block or unblock a device
#[utoipa::path(patch, path = "/v1/admin/devices/{id}", request_body = Block, responses((status = 204)))]
async fn block_device(
    Allowed(permit): Allowed<can::ManageDevices>,
    Named(id): Named<DeviceId>,
    Json(body): Json<Block>,
) -> Reply<StatusCode> {
    device::set_blocked(&permit, id, body.blocked).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Unknown fields are refused, since a misspelt one would widen it to the whole tenant.
#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct RebindRequest {
    /// Without it, all of the tenant's accounts.
    account_id: Option<String>,
    #[serde(default)]
    dry_run: bool,
}

impl RebindRequest {
    fn scope(&self) -> Result<Scope, Error> {
        self.account_id.as_ref().map_or(Ok(Scope::Tenant), |id| {
            id.parse().map(Scope::Account).map_err(|_| Error::NotFound)
        })
    }
}

/// See how many have re-bound
#[utoipa::path(get, path = "/v1/admin/rebinding", responses((status = 200, body = Rebinding)))]
async fn get_rebinding(Allowed(permit): Allowed<can::ManageDevices>) -> Reply<Json<Rebinding>> {
    Ok(Json(binding::rebinding(&permit).await?))
}

/// Force a re-binding
#[utoipa::path(post, path = "/v1/admin/rebinding", request_body = RebindRequest, responses((status = 200, body = Report)))]
async fn force_rebinding(
    Allowed(permit): Allowed<can::ManageDevices>,
    Json(body): Json<RebindRequest>,
) -> Reply<Json<Report>> {
    Ok(Json(binding::rebind(&permit, body.scope()?, body.dry_run, drop).await?))
}

#[derive(Serialize, ToSchema)]
struct Restored {
    restored: u64,
}

/// Undo it for those who have not re-bound
#[utoipa::path(post, path = "/v1/admin/rebinding/undo", request_body = RebindRequest, responses((status = 200, body = Restored)))]
async fn undo_rebinding(
    Allowed(permit): Allowed<can::ManageDevices>,
    Json(body): Json<RebindRequest>,
) -> Reply<Json<Restored>> {
    Ok(Json(Restored { restored: binding::undo(&permit, body.scope()?, body.dry_run).await? }))
}
