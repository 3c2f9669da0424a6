//! The JSON API. Each route is a few lines around the same core call that its page makes.

mod account;
mod admin;
mod approval;
mod authenticator;
mod billing;
mod contact;
mod describe;
mod devices;
mod extract;
mod forward_auth;
mod list;
mod password;
mod privacy;
mod registration;
mod service;
mod sessions;
mod sign_in;
mod step;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::http::request::Parts;
use axum::http::{HeaderName, HeaderValue, Method, header};
use axum::routing::{any, get};
use pforte_core::{Call, Error};
use serde_json::Value;
use tower_http::cors::{AllowCredentials, AllowOrigin, CorsLayer};
use utoipa_axum::router::OpenApiRouter;

pub use extract::Json;
use list::List;

use crate::web::Problem;

type Reply<T> = Result<T, Problem>;

/// The routes, and their OpenAPI description.
pub fn router() -> (Router, Arc<Value>) {
    let (router, generated) = OpenApiRouter::with_openapi(describe::outline())
        .merge(registration::routes())
        .merge(sign_in::routes())
        .merge(approval::routes())
        .merge(password::routes())
        .merge(authenticator::routes())
        .merge(account::routes())
        .merge(sessions::routes())
        .merge(devices::routes())
        .merge(billing::routes())
        .merge(privacy::routes())
        .merge(contact::routes())
        .merge(admin::routes())
        .merge(forward_auth::routes())
        .merge(service::routes())
        .split_for_parts();
    let description = Arc::new(describe::completed(&generated));
    let served = description.clone();
    let unknown = any(async || Problem(Error::NotFound));
    let router = router
        .route("/openapi.json", get(async move || Json(Value::clone(&served))))
        .route("/v1", unknown.clone())
        .route("/v1/", unknown.clone())
        .route("/v1/{*unknown}", unknown);
    (router, description)
}

/// Lets scripts of the site's allowed origins call the API.
pub fn cors() -> CorsLayer {
    fn is_allowed(origin: &HeaderValue, request: &Parts) -> bool {
        request
            .extensions
            .get::<Call>()
            .is_some_and(|call| call.site.allows_origin(origin.as_bytes()))
    }
    CorsLayer::new()
        .allow_origin(AllowOrigin::predicate(is_allowed))
        .allow_credentials(AllowCredentials::predicate(is_allowed))
        .allow_methods([Method::GET, Method::POST, Method::PATCH, Method::DELETE])
        .allow_headers([header::AUTHORIZATION, header::CONTENT_TYPE])
        .expose_headers([header::RETRY_AFTER, HeaderName::from_static("x-request-id")])
        .max_age(Duration::from_mins(10))
}
