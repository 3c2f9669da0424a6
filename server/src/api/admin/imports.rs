use axum::body::Body;
use pforte_core::access::{Permit, can};
use pforte_core::id::UploadId;
use pforte_core::language::Language;
use pforte_core::transfer::{self, UPLOAD_LIMIT_KIB, Upload};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Allowed, Named};
use crate::api::extract::Reader;
use crate::api::{Json, Reply};
use crate::web::read_up_to;

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(upload_accounts))
        .routes(routes!(get_import))
        .routes(routes!(start_import))
}

#[derive(Serialize, ToSchema)]
struct Import {
    id: UploadId,
    /// `previewed`, `running`, `stalled` (start it again) or `done`.
    state: &'static str,
    /// While it runs.
    percent: Option<i64>,
    /// Of the dry run, or of the import once it is done.
    report: Option<ImportReport>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ImportReport {
    imported: u64,
    existing: u64,
    refused: u64,
    /// Row and cause of the first 100.
    refusals: Vec<String>,
    notes: Vec<String>,
    ignored_columns: Vec<String>,
}

async fn describe(
    permit: &Permit<can::ImportUsers>,
    id: UploadId,
    language: Language,
) -> Reply<Json<Import>> {
    let (state, percent, report) = match transfer::upload(permit, id).await? {
        Upload::Previewed(report) => ("previewed", None, Some(report)),
        Upload::Running { percent } => ("running", Some(percent), None),
        Upload::Stalled => ("stalled", None, None),
        Upload::Done(report) => ("done", None, Some(report)),
    };
    let report = report.map(|report| ImportReport {
        imported: report.imported,
        existing: report.existing,
        refused: report.refused,
        refusals: report.refusals.iter().map(|refusal| refusal.describe(language)).collect(),
        notes: report.notes.iter().map(|(note, &count)| note.describe(count, language)).collect(),
        ignored_columns: report.ignored_columns,
    });
    Ok(Json(Import { id, state, percent, report }))
}

/// Upload accounts for a dry run
///
/// The body is the file, of at most 20 MiB. It is deleted within two hours.
#[utoipa::path(post, path = "/v1/admin/imports", request_body(content = String, content_type = "application/octet-stream"),
    responses((status = 200, body = Import)))]
async fn upload_accounts(
    Allowed(permit): Allowed<can::ImportUsers>,
    Reader(language): Reader,
    body: Body,
) -> Reply<Json<Import>> {
    let id = transfer::keep(&permit, read_up_to(body, UPLOAD_LIMIT_KIB).await?.into()).await?;
    describe(&permit, id, language).await
}

/// See where an import stands
#[utoipa::path(get, path = "/v1/admin/imports/{id}", responses((status = 200, body = Import)))]
async fn get_import(
    Allowed(permit): Allowed<can::ImportUsers>,
    Named(id): Named<UploadId>,
    Reader(language): Reader,
) -> Reply<Json<Import>> {
    describe(&permit, id, language).await
}

/// Start it
#[utoipa::path(post, path = "/v1/admin/imports/{id}/start", responses((status = 200, body = Import)))]
async fn start_import(
    Allowed(permit): Allowed<can::ImportUsers>,
    Named(id): Named<UploadId>,
    Reader(language): Reader,
) -> Reply<Json<Import>> {
    transfer::begin_import(permit.permit()?, id).await?;
    describe(&permit, id, language).await
}
