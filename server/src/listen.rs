//! Accepts connections, and hangs up on clients that dawdle.

use std::io::ErrorKind;
use std::net::SocketAddr;
use std::time::Duration;

use axum::Router;
use axum::extract::ConnectInfo;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use pforte_core::client::TrustedProxies;
use tokio::net::TcpListener;
use tokio_io_timeout::TimeoutWriter;
use tokio_util::sync::CancellationToken;
use tower::ServiceExt;

use crate::start::Stop;

/// Until a request's headers are complete. It is also how long a connection may idle.
const HEADERS_WITHIN: Duration = Duration::from_secs(15);
/// Longer than proxies keep an idle connection, so that they never send into one that is closing.
const HEADERS_FROM_PROXY_WITHIN: Duration = Duration::from_mins(5);
/// For a client that has stopped reading.
const WRITE_WITHIN: Duration = Duration::from_secs(30);

pub async fn bind(setting: &str, address: SocketAddr) -> Result<TcpListener, Stop> {
    TcpListener::bind(address).await.map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => Stop(format!(
            "{address} is already in use; stop what listens there, or set {setting} to a free port"
        )),
        _ => Stop(format!("cannot listen on {address}: {error}; check {setting}")),
    })
}

/// After `stop`, it returns once the requests under way are answered.
pub async fn answer(
    listener: TcpListener,
    router: Router,
    proxies: TrustedProxies,
    stop: CancellationToken,
) {
    // Else every request would build each handler's service anew.
    let router: Router = router.with_state(());
    let open = GracefulShutdown::new();
    while let Some(accepted) = stop.run_until_cancelled(listener.accept()).await {
        let (stream, peer) = match accepted {
            Ok(connection) => connection,
            Err(error) if error.kind() == ErrorKind::ConnectionAborted => continue,
            Err(error) => {
                // Most likely out of file handles, until some connection ends.
                tracing::error!(%error, "could not accept a connection");
                tokio::time::sleep(Duration::from_secs(1)).await;
                continue;
            }
        };
        let _ = stream.set_nodelay(true);
        let mut stream = TimeoutWriter::new(stream);
        stream.set_timeout(Some(WRITE_WITHIN));
        let router = router.clone();
        let service = service_fn(move |mut request: hyper::Request<_>| {
            request.extensions_mut().insert(ConnectInfo(peer));
            router.clone().oneshot(request)
        });
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(if proxies.trusts(peer.ip()) {
                HEADERS_FROM_PROXY_WITHIN
            } else {
                HEADERS_WITHIN
            })
            .serve_connection(TokioIo::new(Box::pin(stream)), service);
        tokio::spawn(open.watch(connection));
    }
    drop(listener);
    open.shutdown().await;
}
