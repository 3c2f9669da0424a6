use axum::http::header::CACHE_CONTROL;
use axum::response::IntoResponse;
use pforte_core::language::Language;
use pforte_core::policy::Registration;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::Caller;
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(status))
        .routes(routes!(jwks))
        .routes(routes!(healthz))
        .routes(routes!(readyz))
}

/// What a site offers.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Status {
    /// Whether the installation has its first owner.
    setup_done: bool,
    site_name: String,
    /// The `iss` of its access tokens.
    issuer: String,
    /// The `aud` and `tid` of its access tokens.
    tenant_id: String,
    registration_open: bool,
    /// For Turnstile's widget, if the site asks for captchas.
    #[schema(required)]
    captcha_site_key: Option<String>,
    default_language: &'static str,
    languages: Vec<&'static str>,
}

/// What this site offers
#[utoipa::path(get, path = "/v1/auth/status", tag = "Service", responses((status = 200, body = Status, description = "The site")))]
async fn status(Caller(call): Caller) -> Reply<Json<Status>> {
    Ok(Json(Status {
        setup_done: call.core.has_owner().await?,
        site_name: call.site.name.clone(),
        issuer: call.site.url.to_string(),
        tenant_id: call.tenant().to_string(),
        registration_open: call.policy().registration == Registration::Open,
        captcha_site_key: call.captcha_site_key().map(str::to_owned),
        default_language: call.site.language.code(),
        languages: Language::ALL.map(Language::code).to_vec(),
    }))
}

#[derive(Serialize, ToSchema)]
struct KeySet {
    keys: Vec<Key>,
}

/// A public P-256 key as a JSON Web Key.
#[derive(Serialize, ToSchema)]
struct Key {
    kty: &'static str,
    crv: &'static str,
    alg: &'static str,
    #[serde(rename = "use")]
    usage: &'static str,
    kid: String,
    x: String,
    y: String,
}

/// The keys that verify access tokens
///
/// The current key, the next one, and for 24 hours the one before.
#[utoipa::path(get, path = "/.well-known/jwks.json", tag = "Service", responses((status = 200, body = KeySet, description = "The keys")))]
async fn jwks(Caller(call): Caller) -> impl IntoResponse {
    let keys = call.core.published_keys().await.into_iter();
    let keys = keys.map(|key| Key {
        kty: "EC",
        crv: "P-256",
        alg: "ES256",
        usage: "sig",
        kid: key.kid,
        x: key.x,
        y: key.y,
    });
    ([(CACHE_CONTROL, "public, max-age=300")], Json(KeySet { keys: keys.collect() }))
}

#[derive(Serialize, ToSchema)]
struct Health {
    /// Always `ok`.
    status: &'static str,
}

/// Is the process alive?
#[utoipa::path(get, path = "/healthz", tag = "Service", responses((status = 200, body = Health, description = "It is")))]
async fn healthz() -> Json<Health> {
    Json(Health { status: "ok" })
}

/// Can it serve?
#[utoipa::path(get, path = "/readyz", tag = "Service", responses(
    (status = 200, body = Health, description = "The database answers"),
    (status = 503, description = "`UNAVAILABLE`"),
))]
async fn readyz(Caller(call): Caller) -> Reply<Json<Health>> {
    call.core.check_ready().await?;
    Ok(healthz().await)
}
