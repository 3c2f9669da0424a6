//! `pforte serve`.

use std::io::Write;
use std::net::SocketAddr;

use pforte_core::language::Language;
use pforte_core::{Core, Error, owner};

use crate::running::{Running, bind_metrics};
use crate::settings::Settings;
use crate::start::{Purpose, Stop, open_core};
use crate::{listen, web};

#[derive(clap::Args)]
pub struct Command {
    /// Leave mail and clean-up to `pforte worker`
    #[arg(long)]
    no_worker: bool,
}

pub async fn serve(Command { no_worker }: Command, settings: Settings) -> Result<(), Stop> {
    // First, so that a second instance started by mistake changes nothing.
    let listener = listen::bind("LISTEN", settings.listen).await?;
    let metrics = bind_metrics(settings.metrics_listen).await?;
    let address = listener.local_addr().map_err(|error| Stop::setting("LISTEN", error))?;
    let (database, proxies) = (settings.database.to_string(), settings.trusted_proxies.clone());
    let (mail, expects_geo) = (settings.describe_mail(), settings.expects_geo_file);
    let first_owner = settings.first_owner.clone();
    let core = open_core(Purpose::Serving(address.port()), settings).await?;
    let has_owner = ensure_owner(&core, first_owner).await?;
    if expects_geo && core.geo_built_at().is_none() {
        tracing::warn!("MAXMIND_PATH holds no usable City database, so places are left out");
    }

    let mut running = Running::new(&core, metrics)?;
    running.winding_down(|core, stop| {
        listen::answer(listener, web::router(core, proxies.clone()), proxies, stop)
    });
    running.until_stop(|core| async move { core.keep_geo_fresh().await });
    running.until_stop(|core| async move { core.keep_anonymisers_fresh().await });
    if !no_worker {
        running.with_workers();
    }
    announce(
        &core,
        address,
        &database,
        if no_worker { "left to `pforte worker`" } else { &mail },
        has_owner,
    );
    running.wait().await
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
