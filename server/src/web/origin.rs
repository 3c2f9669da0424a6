//! Refuses writes that another origin makes a browser send.

use axum::Extension;
use axum::extract::{Request, State};
use axum::http::HeaderMap;
use axum::http::header::{ORIGIN, REFERER};
use axum::middleware::Next;
use axum::response::Response;
use pforte_core::tenant::SiteUrl;
use pforte_core::{Call, Error};
use url::{Position, Url};

use super::Problem;
use super::{Audience, Requested};

pub async fn refuse_foreign_writes(
    State(audience): State<Audience>,
    Extension(call): Extension<Call>,
    Extension(requested): Extension<Requested>,
    request: Request,
    next: Next,
) -> Result<Response, Problem> {
    let headers = request.headers();
    // The API takes no cookie for a write, so the site's allowed origins may write there.
    let is_allowed = audience == Audience::Programs
        && headers.get(ORIGIN).is_some_and(|origin| call.site.allows_origin(origin.as_bytes()));
    if !request.method().is_safe()
        && !is_allowed
        && is_foreign(headers, &call.site.url, &requested.host)
    {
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
