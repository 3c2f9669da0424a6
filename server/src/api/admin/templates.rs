use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use pforte_core::access::{Permit, can};
use pforte_core::language::Language;
use pforte_core::mail::editor::{
    self, Edit, Level, Sheet, Summary, TEMPLATE_LIMIT_KIB, TemplateName,
};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Allowed, Named, Query, filters};
use crate::api::extract::{Large, Reader};
use crate::api::{Json, List, Reply};
use crate::web::Problem;

/// Room for the two parts of a template.
type EditBody = Large<Edit, { 2 * TEMPLATE_LIMIT_KIB }>;

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(list_templates))
        .routes(routes!(get_template, save_template, reset_template))
        .routes(routes!(restore_template))
        .routes(routes!(preview_template))
        .routes(routes!(send_test_mail))
}

/// Someone who may edit templates, at the level that `?level=` names.
struct Editing(Permit<can::EditTemplates>, Level);

impl<S: Sync> FromRequestParts<S> for Editing {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Allowed(permit) = Allowed::from_request_parts(request, state).await?;
        let level = Level::parse(&permit, filters(request).text("level"))?;
        Ok(Self(permit, level))
    }
}

/// List mail templates
#[utoipa::path(get, path = "/v1/admin/templates", responses((status = 200, body = List<Summary>)))]
async fn list_templates(Editing(_, level): Editing) -> Reply<Json<List<Summary>>> {
    Ok(List::whole(editor::list(&level).await?))
}

/// Read a template with its keys, values and history
#[utoipa::path(get, path = "/v1/admin/templates/{name}", responses((status = 200, body = Sheet)))]
async fn get_template(
    Editing(_, level): Editing,
    Named(name): Named<TemplateName>,
    Reader(language): Reader,
) -> Reply<Json<Sheet>> {
    Ok(Json(editor::open(&level, name, language).await?))
}

/// Change a template or its keys
///
/// Each part may have 1 MiB. What would not render is refused, and `detail` names the cause.
#[utoipa::path(patch, path = "/v1/admin/templates/{name}", request_body = Edit, responses((status = 200, body = Sheet)))]
async fn save_template(
    Editing(permit, level): Editing,
    Named(name): Named<TemplateName>,
    Reader(language): Reader,
    Large(edit): EditBody,
) -> Reply<Json<Sheet>> {
    editor::save(&permit, &level, name, &edit).await?;
    Ok(Json(editor::open(&level, name, language).await?))
}

/// Inherit a template and its keys again
#[utoipa::path(delete, path = "/v1/admin/templates/{name}", params(("version" = Option<String>, Query, description = "The one that was read")),
    responses((status = 204)))]
async fn reset_template(
    Editing(permit, level): Editing,
    Named(name): Named<TemplateName>,
    Query(filters): Query,
) -> Reply<StatusCode> {
    editor::reset(&permit, &level, name, filters.parsed("version")?).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, ToSchema)]
struct RestoreRequest {
    /// A version from `history`.
    earlier: i64,
    /// The one that was read.
    version: Option<i64>,
}

/// Save an earlier version as the newest
#[utoipa::path(post, path = "/v1/admin/templates/{name}/restore", request_body = RestoreRequest, responses((status = 204)))]
async fn restore_template(
    Editing(permit, level): Editing,
    Named(name): Named<TemplateName>,
    Json(body): Json<RestoreRequest>,
) -> Reply<StatusCode> {
    editor::restore(&permit, &level, name, body.earlier, body.version).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Serialize, ToSchema)]
struct Preview {
    language: Language,
    subject: String,
    text: String,
    html: String,
}

/// Render a change with made-up values, without saving it
#[utoipa::path(post, path = "/v1/admin/templates/{name}/preview", request_body = Edit,
    responses((status = 200, body = List<Preview>, description = "One for each language")))]
async fn preview_template(
    Editing(_, level): Editing,
    Named(name): Named<TemplateName>,
    Large(edit): EditBody,
) -> Reply<Json<List<Preview>>> {
    let mut previews = Vec::new();
    for language in Language::ALL {
        let content = editor::preview(&level, name, &edit, language).await?;
        previews.push(Preview {
            language,
            subject: content.subject,
            text: content.plain,
            html: content.html,
        });
    }
    Ok(List::whole(previews))
}

/// Mail that to yourself, in each language
#[utoipa::path(post, path = "/v1/admin/templates/{name}/test", request_body = Edit, responses((status = 204)))]
async fn send_test_mail(
    Editing(permit, level): Editing,
    Named(name): Named<TemplateName>,
    Large(edit): EditBody,
) -> Reply<StatusCode> {
    editor::send_test(&permit, &level, name, &edit).await?;
    Ok(StatusCode::NO_CONTENT)
}
