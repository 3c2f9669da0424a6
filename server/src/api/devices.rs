use axum::http::StatusCode;
use pforte_core::client::Whereabouts;
use pforte_core::clock::Timestamp;
use pforte_core::id::DeviceId;
use pforte_core::language::Language;
use pforte_core::{Error, device};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Id, SignedIn};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new().routes(routes!(list_devices)).routes(routes!(remove_device))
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
struct Device {
    id: String,
    /// The name that it was given, or else a description.
    name: String,
    trusted: bool,
    /// Whether it is the one that is asking.
    current: bool,
    last_seen: Origin,
    #[schema(format = DateTime)]
    created_at: String,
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
    let items = device::list(&call, &session).await?.into_iter().map(|device| Device {
        id: device.id.to_string(),
        name: device.label(language),
        trusted: device.trusted,
        current: device.is_current,
        last_seen: Origin::new(&device.whereabouts, device.last_seen_at, language),
        created_at: device.created_at.rfc3339(),
    });
    Ok(Json(DeviceList { items: items.collect(), next_cursor: None }))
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
