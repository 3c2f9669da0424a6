//! What `serve` and `worker` share: background work, metrics, and an orderly stop.

use std::net::SocketAddr;
use std::time::Duration;

use axum::Router;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;
use pforte_core::Core;
use tokio::net::TcpListener;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

use crate::start::Stop;
use crate::{listen, memory};

/// How long requests and mail under way get to finish.
const GRACE: Duration = Duration::from_secs(10);
const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

pub struct Running {
    core: Core,
    stop: CancellationToken,
    tasks: JoinSet<()>,
}

pub async fn bind_metrics(address: Option<SocketAddr>) -> Result<Option<TcpListener>, Stop> {
    let Some(address) = address else { return Ok(None) };
    listen::bind("METRICS_LISTEN", address).await.map(Some)
}

impl Running {
    /// From here on, a signal to stop is heeded.
    pub fn new(core: &Core, metrics: Option<TcpListener>) -> Result<Self, Stop> {
        let asked_to_stop =
            stop_signal().map_err(|error| Stop(format!("cannot listen for signals: {error}")))?;
        let mut running =
            Self { core: core.clone(), stop: CancellationToken::new(), tasks: JoinSet::new() };
        running.tasks.spawn(asked_to_stop);
        running.until_stop(|core| async move { core.keep_fresh().await });
        running.until_stop(|_| memory::keep_trimming());
        if let Some(listener) = metrics {
            running.winding_down(|core, stop| {
                listen::answer(listener, metrics_router(core), Default::default(), stop)
            });
        }
        Ok(running)
    }

    /// For work that can be dropped at any point.
    pub fn until_stop<Work: Future<Output = ()> + Send + 'static>(
        &mut self,
        work: impl FnOnce(Core) -> Work,
    ) {
        self.winding_down(|core, stop| {
            let work = work(core);
            async move {
                // Work that has nothing to do returns, which must not stop the rest.
                stop.run_until_cancelled(work).await;
                stop.cancelled().await;
            }
        });
    }

    /// For work that ends by itself once its token is cancelled.
    pub fn winding_down<Work: Future<Output = ()> + Send + 'static>(
        &mut self,
        work: impl FnOnce(Core, CancellationToken) -> Work,
    ) {
        self.tasks.spawn(work(self.core.clone(), self.stop.clone()));
    }

    pub fn with_workers(&mut self) {
        self.winding_down(|core, stop| async move { core.work_on_mail(stop).await });
        self.until_stop(|core| async move { core.keep_purging().await });
    }

    /// A task that panics stops the process too, so that its supervisor starts a whole one.
    pub async fn wait(mut self) -> Result<(), Stop> {
        let first = self.tasks.join_next().await;
        self.stop.cancel();
        let finish = async {
            while self.tasks.join_next().await.is_some() {}
            self.core.close().await;
        };
        if tokio::time::timeout(GRACE, finish).await.is_err() {
            tracing::warn!("stopped before all work under way had finished");
        }
        first
            .transpose()
            .map(drop)
            .map_err(|error| Stop(format!("stopped because background work failed: {error}")))
    }
}

fn metrics_router(core: Core) -> Router {
    let scrape = async move || {
        let page = core.scrape().await.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
        Ok::<_, StatusCode>(([(CONTENT_TYPE, OPEN_METRICS)], page))
    };
    Router::new().route("/metrics", get(scrape))
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
