use axum::Extension;
use axum::extract::Request;
use axum::http::HeaderValue;
use axum::http::header::{COOKIE, Entry, SET_COOKIE};
use axum::middleware::Next;
use axum::response::Response;
use pforte_app::visit::session_layer;
use pforte_core::Call;
use tower::{Layer, ServiceExt};

/// Gives the request its cookies and its cookie session.
pub async fn attach(
    Extension(call): Extension<Call>,
    mut request: Request,
    next: Next,
) -> Response {
    // An umlaut in a neighbouring app's cookie would otherwise hide all of ours.
    if let Entry::Occupied(mut lines) = request.headers_mut().entry(COOKIE) {
        for line in lines.iter_mut().filter(|line| line.to_str().is_err()) {
            let ascii: Vec<u8> = line.as_bytes().iter().copied().filter(u8::is_ascii).collect();
            *line = HeaderValue::from_bytes(&ascii).unwrap_or_else(|_| line.clone());
        }
    }

    let secure = call.site.url.is_https();
    let Ok(mut response) = session_layer(call).layer(next).oneshot(request).await;

    // tower-sessions removes a cookie without `Secure`, which browsers ignore for a `__Host-` name.
    if secure && let Entry::Occupied(mut cookies) = response.headers_mut().entry(SET_COOKIE) {
        for cookie in
            cookies.iter_mut().filter(|c| c.to_str().is_ok_and(|c| !c.contains("; Secure")))
        {
            let secured = HeaderValue::from_bytes(&[cookie.as_bytes(), b"; Secure"].concat());
            *cookie = secured.unwrap_or_else(|_| cookie.clone());
        }
    }
    response
}
