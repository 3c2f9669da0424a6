//! The HTTP side: routes, and the layers that every request passes.

mod arrival;
mod assets;
mod download;
mod forms;
mod headers;
mod origin;
mod pages;
mod problem;
mod session;
mod submission;
mod upload;

use std::sync::Arc;

use axum::Router;
use axum::http::HeaderMap;
use axum::http::header::{ACCEPT, AsHeaderName};
use axum::middleware::{from_fn, from_fn_with_state};
use axum::routing::{get, post};
use pforte_core::client::TrustedProxies;
use pforte_core::{Core, Error};
use serde_json::Value;
use tower::ServiceBuilder;

pub use arrival::Requested;
pub use assets::ASSETS;
pub use download::audit_file;
pub use problem::{Details, Problem};
pub use submission::{LIMIT_KIB, read_up_to};

use crate::api;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Audience {
    People,
    Programs,
}

pub fn router(core: Core, proxies: TrustedProxies) -> Router {
    // Rendering spawns tasks. An error only means that the executor is already set.
    let _ = any_spawner::Executor::init_tokio();

    let (api, description) = api::router();
    let for_programs = ServiceBuilder::new()
        .layer(api::cors())
        .layer(from_fn_with_state(Audience::Programs, problem::explain))
        .layer(from_fn_with_state(Audience::Programs, origin::refuse_foreign_writes));
    site(description)
        .merge(
            api.merge(assets::router())
                .method_not_allowed_fallback(wrong_method)
                .layer(for_programs),
        )
        .layer(from_fn(headers::protect))
        .layer(from_fn_with_state((core, proxies), arrival::identify))
}

fn site(api_description: Arc<Value>) -> Router {
    let mut site =
        Router::new().route("/docs/api", get(pages::api_reference).with_state(api_description));
    site = site.route(pforte_app::islands::STRENGTH_PATH, post(forms::password_strength));
    site = site.route(pforte_app::pages::PREVIEW_PATH, post(forms::preview));
    for path in pforte_app::pages::PATHS {
        site = site.route(path, get(pages::show));
    }
    for (path, _) in leptos::server_fn::axum::server_fn_paths() {
        site = site.route(path, post(forms::submit));
    }
    // From the outside in.
    let layers = ServiceBuilder::new()
        .layer(from_fn(pages::report_redirects_to_scripts))
        .layer(from_fn_with_state(submission::Recent::default(), submission::take_once))
        .layer(from_fn(session::attach))
        .layer(from_fn_with_state(Audience::People, problem::explain))
        .layer(from_fn_with_state(Audience::People, origin::refuse_foreign_writes));
    site.method_not_allowed_fallback(wrong_method).fallback(pages::not_found).layer(layers)
}

async fn wrong_method() -> Problem {
    Problem(Error::MethodNotAllowed)
}

/// A header's first value, if it is text.
pub fn header(headers: &HeaderMap, name: impl AsHeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

fn wants_html(headers: &HeaderMap) -> bool {
    header(headers, ACCEPT).is_some_and(|accepted| accepted.contains("text/html"))
}
