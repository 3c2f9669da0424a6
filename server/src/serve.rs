//! `pforte serve`.

use std::io::{ErrorKind, Write};
use std::net::SocketAddr;
use std::time::Duration;

use axum::serve::ListenerExt;
use pforte_core::language::Language;
use pforte_core::{Core, Error, owner};
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

use crate::settings::Settings;
use crate::start::{Purpose, Stop, open_core};
use crate::web;

/// How long requests and mail under way get to finish.
const GRACE: Duration = Duration::from_secs(10);

pub async fn serve(settings: Settings) -> Result<(), Stop> {
    // First, so that a second instance started by mistake changes nothing.
    let listener = bind(settings.listen).await?;
    let address = listener.local_addr().map_err(|error| Stop::setting("LISTEN", error))?;
    let (database, proxies) = (settings.database.to_string(), settings.trusted_proxies.clone());
    let (mail, expects_geo) = (settings.describe_mail(), settings.expects_geo_file);
    let first_owner = settings.first_owner.clone();
    let core = open_core(Purpose::Serving(address.port()), settings).await?;
    let has_owner = ensure_owner(&core, first_owner).await?;
    if expects_geo && core.geo_built_at().is_none() {
        tracing::warn!("MAXMIND_PATH holds no usable City database, so places are left out");
    }

    let stop = CancellationToken::new();
    let service =
        web::router(core.clone(), proxies).into_make_service_with_connect_info::<SocketAddr>();
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    let server =
        axum::serve(listener, service).with_graceful_shutdown(stop.clone().cancelled_owned());
    let mail_worker = tokio::spawn({
        let (core, stop) = (core.clone(), stop.clone());
        async move { core.work_on_mail(stop).await }
    });
    let server = tokio::spawn(server.into_future());
    let asked_to_stop =
        stop_signal().map_err(|error| Stop(format!("cannot listen for signals: {error}")))?;
    announce(&core, address, &database, &mail, has_owner);

    tokio::select! {
        () = asked_to_stop => {}
        () = core.keep_fresh() => {}
        () = core.keep_purging() => {}
        () = core.keep_geo_fresh() => {}
        () = core.keep_anonymisers_fresh() => {}
    }
    stop.cancel();
    let finish = async {
        let _ = tokio::join!(server, mail_worker);
        core.close().await;
    };
    if tokio::time::timeout(GRACE, finish).await.is_err() {
        tracing::warn!("stopped before all work under way had finished");
    }
    Ok(())
}

/// Returns whether there is an owner now.
async fn ensure_owner(core: &Core, from_settings: Option<(String, String)>) -> Result<bool, Stop> {
    let stop = |error: Error| match error.field_messages(Language::English).first() {
        Some((field, message)) => {
            Stop(format!("ADMIN_{} is refused: {message}", field.to_uppercase()))
        }
        None => Stop(format!("cannot set up the first owner: {error}")),
    };
    if let Some((email, password)) = from_settings {
        owner::create_first(&core.console(), &email, &password).await.map_err(stop)?;
    }
    core.has_owner().await.map_err(stop)
}

async fn bind(address: SocketAddr) -> Result<TcpListener, Stop> {
    TcpListener::bind(address).await.map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => Stop(format!(
            "{address} is already in use; stop what listens there, or set LISTEN to a free port"
        )),
        _ => Stop(format!("cannot listen on {address}: {error}; check LISTEN")),
    })
}

/// On standard output and not in the log, since it can hold secret links.
fn announce(core: &Core, address: SocketAddr, database: &str, mail: &str, has_owner: bool) {
    let url = &core.first_site().url;
    let mut lines = vec![
        format!("Pforte is ready at {url}"),
        format!("  Listening  {address}"),
        format!("  Database   {database}"),
        format!("  Mail       {mail}"),
    ];
    if core.local_mailbox().is_some() {
        lines.push(format!("  Mailbox    {}", url.link("/mailbox", &core.local_mailbox_token())));
    }
    if !has_owner {
        lines.push(format!("  Set up     {}", url.link("/setup", &core.first_owner_token())));
    }
    if !web::ASSETS.has_wasm {
        lines.push("  This build holds no WASM, so the pages work as plain forms.".to_owned());
    }
    // Nobody reading it is no reason to stop.
    let _ = std::io::stdout().write_all((lines.join("\n") + "\n").as_bytes());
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
