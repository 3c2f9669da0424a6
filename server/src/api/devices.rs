use axum::http::StatusCode;
use pforte_core::client::Whereabouts;
use pforte_core::clock::Timestamp;
use pforte_core::id::DeviceId;
use pforte_core::language::Language;
use pforte_core::{Error, device};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Id, SignedIn};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new().routes(routes!(list_devices)).routes(routes!(change_device, remove_device))
}

/// When and from where a request came.
#[derive(Serialize, ToSchema)]
pub(super) struct Origin {
    #[schema(format = DateTime)]
    at: String,
    ip: String,
    /// "City, Region, Country" in the account's language.
    #[schema(required)]
    location: Option<String>,
    #[schema(required)]
    browser: Option<String>,
    #[schema(required)]
    system: Option<String>,
}

impl Origin {
    pub fn new(from: &Whereabouts, at: Timestamp, language: Language) -> Self {
        Self {
            at: at.rfc3339(),
            ip: from.ip.clone(),
            location: from.place_name(language).map(str::to_owned),
            browser: from.user_agent.browser().map(str::to_owned),
            system: from.user_agent.system().map(str::to_owned),
        }
    }
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Device {
    id: String,
    /// The name that it was given, or else a description.
    name: String,
    /// `computer`, `phone`, `tablet` or `other`.
    kind: String,
    trusted: bool,
    /// Only where the tenant binds devices.
    bound: bool,
    blocked: bool,
    /// Whether it is the one that is asking.
    current: bool,
    last_seen: Origin,
    #[schema(format = DateTime)]
    created_at: String,
}

impl Device {
    pub fn new(device: &device::Device, language: Language) -> Self {
        Self {
            id: device.id.to_string(),
            name: device.label(language),
            kind: device.whereabouts.user_agent.kind().to_string(),
            trusted: device.trusted,
            bound: device.bound,
            blocked: device.blocked.is_some(),
            current: device.is_current,
            last_seen: Origin::new(&device.whereabouts, device.last_seen_at, language),
            created_at: device.created_at.rfc3339(),
        }
    }
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct DeviceList {
    items: Vec<Device>,
    /// Null on the last page.
    #[schema(required)]
    next_cursor: Option<String>,
}

/// List the devices
#[utoipa::path(get, path = "/v1/auth/devices", tag = "Sessions and devices", security(("bearer" = [])), responses(
    (status = 200, body = DeviceList, description = "This one first"),
))]
async fn list_devices(SignedIn(call, session): SignedIn) -> Reply<Json<DeviceList>> {
    let language = session.account.language;
    let devices = device::list(&call, &session).await?;
    let items = devices.iter().map(|device| Device::new(device, language));
    Ok(Json(DeviceList { items: items.collect(), next_cursor: None }))
}

#[derive(Deserialize, ToSchema)]
struct DeviceChange {
    /// An empty one goes back to the description.
    name: Option<String>,
    trusted: Option<bool>,
}

/// Rename, trust or untrust a device
#[utoipa::path(patch, path = "/v1/auth/devices/{id}", tag = "Sessions and devices", security(("bearer" = [])), request_body = DeviceChange,
    params(("id" = String, Path, description = "The device")), responses(
    (status = 200, body = Device, description = "The device as it is now"),
    (status = 403, description = "For trusting: `REAUTH_REQUIRED`, `DEVICE_BLOCKED`, `MFA_SETUP_REQUIRED`"),
    (status = 404, description = "`NOT_FOUND`"),
))]
async fn change_device(
    SignedIn(call, session): SignedIn,
    Id(id): Id<DeviceId>,
    Json(body): Json<DeviceChange>,
) -> Reply<Json<Device>> {
    let typed = device::Change { name: body.name.as_deref(), trusted: body.trusted };
    let device = device::change(&call, &session, id.ok_or(Error::NotFound)?, typed).await?;
    Ok(Json(Device::new(&device, session.account.language)))
}

/// Remove a device
///
/// Its sessions and its trust end.
#[utoipa::path(delete, path = "/v1/auth/devices/{id}", tag = "Sessions and devices", security(("bearer" = [])), params(("id" = String, Path, description = "The device")), responses(
    (status = 204, description = "It is gone"),
    (status = 404, description = "`NOT_FOUND`"),
))]
async fn remove_device(
    SignedIn(call, session): SignedIn,
    Id(id): Id<DeviceId>,
) -> Reply<StatusCode> {
    device::remove(&call, &session, id.ok_or(Error::NotFound)?).await?;
    Ok(StatusCode::NO_CONTENT)
}
