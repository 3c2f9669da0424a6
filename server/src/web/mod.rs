//! The HTTP side: routes, and the layers that every request passes.

mod arrival;
mod assets;
mod forms;
mod headers;
mod origin;
mod pages;
mod problem;
mod session;
mod submission;

use axum::Router;
use axum::http::HeaderMap;
use axum::http::header::{ACCEPT, AsHeaderName};
use axum::middleware::{from_fn, from_fn_with_state};
use axum::routing::{get, post};
use pforte_core::client::TrustedProxies;
use pforte_core::{Core, Error};
use tower::ServiceBuilder;

pub use assets::ASSETS;

use self::problem::Problem;

pub fn router(core: Core, proxies: TrustedProxies) -> Router {
    // Rendering spawns tasks. An error only means that the executor is already set.
    let _ = any_spawner::Executor::init_tokio();

    let mut site = Router::new();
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
        .layer(from_fn(problem::explain))
        .layer(from_fn(origin::refuse_foreign_writes));
    site.method_not_allowed_fallback(async || Problem(Error::MethodNotAllowed))
        .fallback(pages::not_found)
        .layer(layers)
        .merge(assets::router())
        .layer(from_fn(headers::protect))
        .layer(from_fn_with_state((core, proxies), arrival::identify))
}

/// A header's first value, if it is text.
fn header(headers: &HeaderMap, name: impl AsHeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

fn wants_html(headers: &HeaderMap) -> bool {
    header(headers, ACCEPT).is_some_and(|accepted| accepted.contains("text/html"))
}
