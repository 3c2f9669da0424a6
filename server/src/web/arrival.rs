//! Works out which site a request is for and whom it is from, and makes its [`Call`].

use std::net::SocketAddr;
use std::time::Instant;

use axum::extract::{ConnectInfo, MatchedPath, Request, State};
use axum::http::header::{HOST, USER_AGENT};
use axum::middleware::Next;
use axum::response::Response;
use pforte_core::client::{Client, TrustedProxies, UserAgent};
use pforte_core::id::RequestId;
use pforte_core::session::Holder;
use pforte_core::telemetry::continue_trace;
use pforte_core::{Call, Core};
use tracing::Instrument;
use tracing_opentelemetry::OpenTelemetrySpanExt;

use super::header;

/// A client can make up others, and each would be a new metric.
const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

/// What the client asked for, as far as that can be believed.
#[derive(Clone)]
pub struct Requested {
    pub host: String,
    /// The proxies named more than one. A client can cause that, with a comma in `Host`.
    pub host_is_ambiguous: bool,
    /// These two only from a trusted proxy.
    pub scheme: Option<String>,
    pub path_and_query: Option<String>,
}

pub async fn identify(
    State((core, proxies)): State<(Core, TrustedProxies)>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    mut request: Request,
    next: Next,
) -> Response {
    let (began, headers) = (Instant::now(), request.headers());
    let forwarded = |name: &str| -> String {
        let lines = headers.get_all(name).iter().filter(|_| proxies.trusts(peer.ip()));
        lines.map(|line| String::from_utf8_lossy(line.as_bytes())).collect::<Vec<_>>().join(",")
    };
    // The last one is what the nearest proxy saw.
    let last = |name| {
        forwarded(name)
            .rsplit(',')
            .next()
            .map(str::trim)
            .filter(|last| !last.is_empty())
            .map(str::to_owned)
    };
    let requested = Requested {
        host: last("x-forwarded-host")
            .unwrap_or_else(|| header(headers, HOST).unwrap_or_default().to_owned()),
        host_is_ambiguous: forwarded("x-forwarded-host").contains(','),
        scheme: last("x-forwarded-proto"),
        path_and_query: Some(forwarded("x-forwarded-uri")).filter(|uri| uri.starts_with('/')),
    };
    let client = Client {
        ip: proxies.client_ip(peer.ip(), &forwarded("x-forwarded-for")),
        user_agent: headers
            .get(USER_AGENT)
            .map(|agent| UserAgent::new(agent.as_bytes()))
            .unwrap_or_default(),
        device_token: None,
        browser_token: None,
        holder: Holder::Cookie,
        captcha_token: None,
    };

    let caller = last("traceparent");
    let id: RequestId = core.new_id();
    // The route and not the URL, which can hold a token.
    let route = request.extensions().get::<MatchedPath>().cloned();
    let route = route.as_ref().map_or("unknown", MatchedPath::as_str);
    let method = METHODS.into_iter().find(|known| request.method() == *known).unwrap_or("other");
    let span =
        continue_trace(tracing::info_span!("request", %id, method, route), caller.as_deref());
    let extensions = request.extensions_mut();
    extensions.insert(Call {
        site: core.site_for_host(&requested.host),
        core: core.clone(),
        client,
    });
    extensions.insert(requested);
    extensions.insert(id);

    let mut response = next.run(request).instrument(span.clone()).await;
    let status = response.status().as_u16();
    core.metrics().count_request(method, route, status, began.elapsed());
    span.set_attribute("http.response.status_code", i64::from(status));
    span.in_scope(|| tracing::debug!(status, "answered"));
    response
        .headers_mut()
        .extend(id.to_string().try_into().map(|id| (super::headers::REQUEST_ID, id)));
    response
}
