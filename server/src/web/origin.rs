//! Refuses writes that another origin makes a browser send.

use axum::Extension;
use axum::extract::Request;
use axum::http::HeaderMap;
use axum::http::header::{ORIGIN, REFERER};
use axum::middleware::Next;
use axum::response::Response;
use pforte_core::tenant::SiteUrl;
use pforte_core::{Call, Error};
use url::{Position, Url};

use super::Problem;
use super::arrival::RequestedHost;

pub async fn refuse_foreign_writes(
    Extension(call): Extension<Call>,
    Extension(RequestedHost(host)): Extension<RequestedHost>,
    request: Request,
    next: Next,
) -> Result<Response, Problem> {
    if !request.method().is_safe() && is_foreign(request.headers(), &call.site.url, &host) {
        return Err(Error::Forbidden.into());
    }
    Ok(next.run(request).await)
}

/// A request that names no origin at all is not a browser's, so it carries nobody else's cookies.
fn is_foreign(headers: &HeaderMap, site: &SiteUrl, host: &str) -> bool {
    let is_own = |url: Url| {
        // The first site also answers under other names, such as 127.0.0.1 for localhost.
        let is_this_host =
            url[Position::BeforeHost..Position::AfterPort].eq_ignore_ascii_case(host);
        url.origin() == site.as_url().origin()
            || (is_this_host && (url.scheme() == "https" || !site.is_https()))
    };
    let fetched_elsewhere =
        headers.get("sec-fetch-site").is_some_and(|by| by != "same-origin" && by != "none");
    let source = headers.get(ORIGIN).or(headers.get(REFERER));
    let source = source.map(|source| source.to_str().ok().and_then(|source| source.parse().ok()));
    fetched_elsewhere || source.is_some_and(|url| !url.is_some_and(is_own))
}
