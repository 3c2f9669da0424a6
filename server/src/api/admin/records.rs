use axum::response::Response;
use pforte_core::access::can;
use pforte_core::audit::{self, CsvExport, Line};
use pforte_core::dashboard::{self, Dashboard};
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Allowed, Query};
use crate::api::{Json, List, Reply};
use crate::web::audit_file;

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(get_dashboard))
        .routes(routes!(search_audit_log))
        .routes(routes!(export_audit_log))
}

/// The dashboard's figures
#[utoipa::path(get, path = "/v1/admin/dashboard", responses((status = 200, body = Dashboard)))]
async fn get_dashboard(Allowed(permit): Allowed<can::ViewUsers>) -> Reply<Json<Dashboard>> {
    Ok(Json(dashboard::dashboard(&permit).await?))
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "it only describes what the core reads from the query")]
struct AuditFilters {
    /// Such as `sign_in_failed`.
    action: Option<String>,
    /// The address or id of the account that it concerns.
    account: Option<String>,
    /// The address or id of the admin who did it.
    admin: Option<String>,
    /// A date or a time.
    from: Option<String>,
    to: Option<String>,
}

/// Search the audit log
#[utoipa::path(get, path = "/v1/admin/audit-logs", params(AuditFilters), responses((status = 200, body = List<Line>, description = "Newest first")))]
async fn search_audit_log(
    Allowed(permit): Allowed<can::ViewAudit>,
    Query(filters): Query,
) -> Reply<Json<List<Line>>> {
    Ok(List::page(audit::search(&permit, &filters).await?))
}

/// Download the audit log
#[utoipa::path(get, path = "/v1/admin/audit-logs.csv", params(AuditFilters), responses((status = 200, content_type = "text/csv", body = String)))]
async fn export_audit_log(
    Allowed(permit): Allowed<can::ViewAudit>,
    Query(filters): Query,
) -> Reply<Response> {
    Ok(audit_file(CsvExport::begin(permit, filters).await?))
}
