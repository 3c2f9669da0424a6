//! What nginx, Caddy and Traefik ask before they pass a request on to a guarded app.

use axum::Extension;
use axum::http::header::LOCATION;
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use pforte_app::pages::sign_in_url;
use pforte_app::visit::Presented;
use pforte_core::session::{self, Session};
use pforte_core::{Call, Error, plan, token};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::Reply;
use super::extract::{Caller, bearer};
use crate::web::{Problem, Requested};

const IDENTITY_HEADERS: [&str; 4] = ["remote-user", "remote-email", "remote-name", "remote-groups"];

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new().routes(routes!(forward_auth))
}

/// May this request pass?
///
/// The guarded app's host picks the site, by its cookie domain. A trusted proxy names the request
/// in `X-Forwarded-Proto`, `X-Forwarded-Host` and `X-Forwarded-Uri`.
#[utoipa::path(get, path = "/v1/forward-auth", tag = "Proxies", security(("bearer" = []), ("cookie" = [])), params(
    ("redirect" = Option<String>, Query, description = "With `1`, a 302 to sign-in in place of the 401"),
    ("role" = Option<String>, Query, description = "A role that the user must hold. If repeated, all of them."),
    ("entitlement" = Option<String>, Query, description = "An entitlement that the user must have"),
), responses(
    (status = 200, description = "Signed in. `Remote-User` (the account's id), `Remote-Email`, `Remote-Name` (UTF-8) and `Remote-Groups` (roles, comma-separated) are always set and never empty."),
    (status = 302, description = "Not signed in. `Location` is the sign-in page, which leads back."),
    (status = 401, description = "The same `Location`"),
    (status = 403, description = "`FORBIDDEN` without the role or entitlement, for a host that no site guards, or with a `Remote-*` header other than those four"),
))]
async fn forward_auth(
    Caller(mut call): Caller,
    Extension(requested): Extension<Requested>,
    request: Parts,
) -> Reply<Response> {
    call.site = call.core.site_guarding(&requested.host).ok_or(Error::Forbidden)?;
    if requested.host_is_ambiguous || request.headers.keys().any(is_forged_identity) {
        return Err(Error::Forbidden.into());
    }
    let mut query = form_urlencoded::parse(request.uri.query().unwrap_or_default().as_bytes());

    let session = match identify(&call, &request.headers).await {
        Ok(session) => session,
        Err(failure) if failure.is_ours() => return Err(failure.into()),
        Err(refusal) => {
            let to_sign_in =
                [(LOCATION, sign_in_url(&call.site, &original_url(&call, &requested)))];
            if query.any(|(name, value)| name == "redirect" && value == "1") {
                return Ok((StatusCode::FOUND, to_sign_in).into_response());
            }
            // nginx takes anything but 401 and 403 for a failure.
            let refusal = if refusal.status() == 401 { refusal } else { Error::Unauthenticated };
            return Ok((to_sign_in, Problem(refusal)).into_response());
        }
    };

    let is_met = query.all(|(name, value)| match &*name {
        "role" => session.roles().any(|role| role == value),
        "entitlement" => plan::standing(&call, &session.account)
            .entitlements
            .get(&*value)
            .is_some_and(|grant| grant.is_given()),
        _ => true,
    });
    if !is_met {
        return Err(Error::Forbidden.into());
    }
    let account = &session.account;
    let email = account.email.as_str();
    // Some proxies pass on the client's own header if ours is missing or empty.
    let identity = [
        account.id.to_string(),
        email.to_owned(),
        account.name.as_ref().map_or(email, |name| name.as_str()).to_owned(),
        session.roles().collect::<Vec<_>>().join(","),
    ];
    let mut headers = HeaderMap::new();
    for (name, value) in IDENTITY_HEADERS.into_iter().zip(identity) {
        // As bytes, because a name need not be ASCII.
        headers.insert(name, HeaderValue::from_bytes(value.as_bytes()).map_err(Error::internal)?);
    }
    Ok(headers.into_response())
}

/// The proxy overwrites our own headers. Any other of their kind would reach the app, and nginx
/// cannot drop headers by pattern.
fn is_forged_identity(name: &HeaderName) -> bool {
    let name = name.as_str();
    (name.starts_with("remote-") || name.starts_with("remote_"))
        && !IDENTITY_HEADERS.contains(&name)
}

/// The first credential that is ours decides, so one that has ended is not rescued by another.
async fn identify(call: &Call, headers: &HeaderMap) -> Result<Session, Error> {
    if let Some(jwt) = bearer(headers) {
        match token::authenticate(call, jwt).await {
            // The app may have bearer tokens of its own.
            Err(Error::Unauthenticated) => {}
            ours => return ours,
        }
    }
    let cookies = Presented::read(headers, &call.site);
    if let Some(cookie) = cookies.session {
        return session::by_cookie(call, cookie).await?.ok_or(Error::Unauthenticated);
    }
    for token in &cookies.guard_tokens {
        if let Some(session) = session::by_guard_token(call, token).await? {
            return Ok(session);
        }
    }
    Err(Error::Unauthenticated)
}

fn original_url(call: &Call, requested: &Requested) -> String {
    let scheme = requested.scheme.as_deref().unwrap_or(call.site.url.as_url().scheme());
    format!("{scheme}://{}{}", requested.host, requested.path_and_query.as_deref().unwrap_or("/"))
}
