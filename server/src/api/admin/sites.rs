use axum::body::Body;
use axum::http::StatusCode;
use pforte_core::access::can;
use pforte_core::id::{ApiKeyId, SiteId};
use pforte_core::tenant::{self, ApiKey, LOGO_LIMIT_KIB, SiteEdit, SiteRecord};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Allowed, Named};
use crate::api::{Json, List, Reply};
use crate::web::read_up_to;

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(list_sites, add_site))
        .routes(routes!(get_site, edit_site))
        .routes(routes!(set_logo))
        .routes(routes!(create_api_key))
        .routes(routes!(list_api_keys))
        .routes(routes!(revoke_api_key))
}

/// List the sites
#[utoipa::path(get, path = "/v1/admin/sites", responses((status = 200, body = List<SiteRecord>)))]
async fn list_sites(Allowed(permit): Allowed<can::EditSites>) -> Reply<Json<List<SiteRecord>>> {
    Ok(List::whole(tenant::sites(&permit).await?))
}

/// Add a site
///
/// For the agency. It needs `name` and `url`.
#[utoipa::path(post, path = "/v1/admin/sites", request_body = SiteEdit, responses((status = 200, body = SiteRecord)))]
async fn add_site(
    Allowed(permit): Allowed<can::EditSites>,
    Json(body): Json<SiteEdit>,
) -> Reply<Json<SiteRecord>> {
    Ok(Json(tenant::add_site(&permit, &body).await?))
}

/// Read a site
#[utoipa::path(get, path = "/v1/admin/sites/{id}", responses((status = 200, body = SiteRecord)))]
async fn get_site(
    Allowed(permit): Allowed<can::EditSites>,
    Named(id): Named<SiteId>,
) -> Reply<Json<SiteRecord>> {
    Ok(Json(tenant::site(&permit, id).await?))
}

/// Edit a site
#[utoipa::path(patch, path = "/v1/admin/sites/{id}", request_body = SiteEdit, responses((status = 200, body = SiteRecord)))]
async fn edit_site(
    Allowed(permit): Allowed<can::EditSites>,
    Named(id): Named<SiteId>,
    Json(body): Json<SiteEdit>,
) -> Reply<Json<SiteRecord>> {
    Ok(Json(tenant::edit_site(&permit, id, &body).await?))
}

/// Set its logo
///
/// The body is a PNG, JPEG, WebP, GIF or SVG file of at most 1 MiB. An empty one removes the logo.
#[utoipa::path(post, path = "/v1/admin/sites/{id}/logo", request_body(content = String, content_type = "application/octet-stream"),
    responses((status = 200, body = SiteRecord)))]
async fn set_logo(
    Allowed(permit): Allowed<can::EditSites>,
    Named(id): Named<SiteId>,
    body: Body,
) -> Reply<Json<SiteRecord>> {
    let typed = SiteEdit {
        logo: Some(read_up_to(body, LOGO_LIMIT_KIB).await?.into()),
        ..SiteEdit::default()
    };
    Ok(Json(tenant::edit_site(&permit, id, &typed).await?))
}

#[derive(Deserialize, ToSchema)]
struct ApiKeyRequest {
    name: String,
}

#[derive(Serialize, ToSchema)]
struct NewApiKey {
    /// It cannot be shown again.
    key: String,
    #[serde(flatten)]
    about: ApiKey,
}

/// Make an API key for its backend
#[utoipa::path(post, path = "/v1/admin/sites/{id}/api-keys", request_body = ApiKeyRequest, responses((status = 200, body = NewApiKey)))]
async fn create_api_key(
    Allowed(permit): Allowed<can::ManageApiKeys>,
    Named(id): Named<SiteId>,
    Json(body): Json<ApiKeyRequest>,
) -> Reply<Json<NewApiKey>> {
    let (about, token) = tenant::create_api_key(&permit, id, &body.name).await?;
    Ok(Json(NewApiKey { key: token.expose().to_owned(), about }))
}

/// List the API keys
#[utoipa::path(get, path = "/v1/admin/api-keys", responses((status = 200, body = List<ApiKey>)))]
async fn list_api_keys(Allowed(permit): Allowed<can::ManageApiKeys>) -> Reply<Json<List<ApiKey>>> {
    Ok(List::whole(tenant::api_keys(&permit).await?))
}

/// Revoke an API key
#[utoipa::path(delete, path = "/v1/admin/api-keys/{id}", responses((status = 204)))]
async fn revoke_api_key(
    Allowed(permit): Allowed<can::ManageApiKeys>,
    Named(id): Named<ApiKeyId>,
) -> Reply<StatusCode> {
    tenant::revoke_api_key(&permit, id).await?;
    Ok(StatusCode::NO_CONTENT)
}
