//! Serves the app's pages.

use std::sync::Arc;

use axum::Extension;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::header::{CONTENT_SECURITY_POLICY, LOCATION, X_FRAME_OPTIONS};
use axum::http::request::Parts;
use axum::http::{HeaderName, StatusCode};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Redirect, Response};
use futures::{FutureExt, StreamExt, stream};
use leptos::prelude::{RenderHtml, provide_context};
use pforte_app::islands::navigation;
use pforte_app::pages::{self, Page};
use pforte_app::visit::Visit;
use pforte_core::id::RequestId;
use pforte_core::{Call, Error};
use serde_json::Value;

use super::problem::with_status_of;
use super::{ASSETS, Problem, wants_html};

const SANDBOX: &str = "sandbox allow-top-navigation-by-user-activation; default-src 'none'; \
    style-src 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'self'";

pub async fn show(Extension(call): Extension<Call>, request: Parts) -> Result<Response, Problem> {
    let visit = Visit::anonymous(call, &request).identified().await?.with_left_flash();
    load_and_render(visit).await
}

pub async fn api_reference(
    State(description): State<Arc<Value>>,
    Extension(call): Extension<Call>,
    request: Parts,
) -> Response {
    render(Visit::anonymous(call, &request), pages::api_reference(description)).await
}

pub async fn not_found(
    Extension(call): Extension<Call>,
    Extension(id): Extension<RequestId>,
    request: Parts,
) -> Result<Response, Problem> {
    let trimmed = request.uri.path().trim_end_matches('/');
    if request.method.is_safe() && pages::PATHS.contains(&trimmed) {
        let query = request.uri.query().map(|query| format!("?{query}")).unwrap_or_default();
        return Ok(Redirect::to(&format!("{trimmed}{query}")).into_response());
    }
    if !wants_html(&request.headers) {
        return Err(Error::NotFound.into());
    }
    // Unlike other problems this one can look up the session, and so speak the account's language.
    let visit = Visit::anonymous(call, &request).identified().await?;
    Ok(with_status_of(&Error::NotFound, render(visit, pages::problem(Error::NotFound, id)).await))
}

pub async fn load_and_render(visit: Visit) -> Result<Response, Problem> {
    let page = pages::load(visit.clone()).await?;
    Ok(render(visit, page).await)
}

pub async fn render(visit: Visit, page: Page) -> Response {
    match page {
        Page::Redirect(location) => Redirect::to(&location).into_response(),
        Page::JsonFile(content) => super::download::json_file(content),
        Page::AuditFile(export) => super::download::audit_file(*export),
        Page::Sandboxed(html) => {
            let html = html.replacen("<head>", r#"<head><base target="_top">"#, 1);
            ([(CONTENT_SECURITY_POLICY, SANDBOX), (X_FRAME_OPTIONS, "SAMEORIGIN")], Html(html))
                .into_response()
        }
        Page::View(view) => {
            let context = move || {
                provide_context(visit.clone());
                provide_context(ASSETS);
            };
            // The page has its data already, so it is rendered in one piece.
            leptos_axum::handle_response_inner(
                context,
                view,
                Request::new(Body::empty()),
                |view, _, _| async move { stream::iter([view.to_html()]).boxed() }.boxed(),
            )
            .await
        }
    }
}

/// See [`navigation::REQUEST_HEADER`].
pub async fn report_redirects_to_scripts(request: Request, next: Next) -> Response {
    let is_scripted = request.headers().contains_key(navigation::REQUEST_HEADER);
    let mut response = next.run(request).await;
    if is_scripted && let Some(location) = response.headers_mut().remove(LOCATION) {
        *response.status_mut() = StatusCode::OK;
        response
            .headers_mut()
            .insert(HeaderName::from_static(navigation::LOCATION_HEADER), location);
    }
    response
}
