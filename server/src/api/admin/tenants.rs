use pforte_core::access::{Staff, can};
use pforte_core::id::TenantId;
use pforte_core::plan::{self, Entitlement, EntitlementEdit, Entitlements};
use pforte_core::policy::{self, PolicyEdit, Setting};
use pforte_core::tenant::{self, NewTenant, Tenant};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Allowed, Named, Query};
use crate::api::extract::SignedIn;
use crate::api::{Json, List, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(list_tenants, create_tenant))
        .routes(routes!(get_tenant, rename_tenant))
        .routes(routes!(get_policy, edit_policy))
        .routes(routes!(list_entitlements, define_entitlement))
        .routes(routes!(remove_entitlement))
}

/// List the tenants
#[utoipa::path(get, path = "/v1/admin/tenants", responses((status = 200, body = List<Tenant>, description = "Oldest first")))]
async fn list_tenants(
    Allowed(permit): Allowed<can::ManageTenants>,
    Query(filters): Query,
) -> Reply<Json<List<Tenant>>> {
    Ok(List::page(tenant::list(&permit, &filters).await?))
}

/// Create a tenant with its first site
#[utoipa::path(post, path = "/v1/admin/tenants", request_body = NewTenant, responses((status = 200, body = Tenant)))]
async fn create_tenant(
    Allowed(permit): Allowed<can::ManageTenants>,
    Json(body): Json<NewTenant>,
) -> Reply<Json<Tenant>> {
    Ok(Json(tenant::create(&permit, body).await?))
}

/// Read a tenant
#[utoipa::path(get, path = "/v1/admin/tenants/{id}", responses((status = 200, body = Tenant)))]
async fn get_tenant(
    SignedIn(call, session): SignedIn,
    Named(id): Named<TenantId>,
) -> Reply<Json<Tenant>> {
    Ok(Json(tenant::get(&Staff::new(&call, &session, Some(id)).await?).await?))
}

#[derive(Deserialize, ToSchema)]
struct TenantEdit {
    name: String,
    version: Option<i64>,
}

/// Rename a tenant
#[utoipa::path(patch, path = "/v1/admin/tenants/{id}", request_body = TenantEdit, responses((status = 200, body = Tenant)))]
async fn rename_tenant(
    SignedIn(call, session): SignedIn,
    Named(id): Named<TenantId>,
    Json(body): Json<TenantEdit>,
) -> Reply<Json<Tenant>> {
    let permit = Staff::new(&call, &session, Some(id)).await?.permit()?;
    Ok(Json(tenant::rename(&permit, &body.name, body.version).await?))
}

/// Read the policy
#[utoipa::path(get, path = "/v1/admin/policy", responses((status = 200, body = List<Setting>)))]
async fn get_policy(Allowed(permit): Allowed<can::EditPolicy>) -> Reply<Json<List<Setting>>> {
    Ok(List::whole(policy::settings(&permit).await?))
}

/// Change the policy
#[utoipa::path(patch, path = "/v1/admin/policy", request_body = PolicyEdit, responses((status = 200, body = List<Setting>)))]
async fn edit_policy(
    Allowed(permit): Allowed<can::EditPolicy>,
    Json(body): Json<PolicyEdit>,
) -> Reply<Json<List<Setting>>> {
    Ok(List::whole(policy::edit(&permit, &body).await?))
}

#[derive(Serialize, ToSchema)]
struct NamedEntitlement {
    name: String,
    #[serde(flatten)]
    plans: Entitlement,
}

fn listed(entitlements: Entitlements) -> Json<List<NamedEntitlement>> {
    List::whole(entitlements.into_iter().map(|(name, plans)| NamedEntitlement { name, plans }))
}

/// List what the plans grant
#[utoipa::path(get, path = "/v1/admin/entitlements", responses((status = 200, body = List<NamedEntitlement>)))]
async fn list_entitlements(
    Allowed(permit): Allowed<can::ManagePlans>,
) -> Reply<Json<List<NamedEntitlement>>> {
    Ok(listed(plan::entitlements(&permit).await?.1))
}

/// Add or change an entitlement
#[utoipa::path(post, path = "/v1/admin/entitlements", request_body = EntitlementEdit, responses((status = 200, body = List<NamedEntitlement>)))]
async fn define_entitlement(
    Allowed(permit): Allowed<can::ManagePlans>,
    Json(body): Json<EntitlementEdit>,
) -> Reply<Json<List<NamedEntitlement>>> {
    Ok(listed(plan::define(&permit, &body).await?))
}

/// Remove an entitlement
#[utoipa::path(delete, path = "/v1/admin/entitlements/{name}", responses((status = 200, body = List<NamedEntitlement>)))]
async fn remove_entitlement(
    Allowed(permit): Allowed<can::ManagePlans>,
    Named(name): Named<String>,
) -> Reply<Json<List<NamedEntitlement>>> {
    Ok(listed(plan::undefine(&permit, &name).await?))
}
