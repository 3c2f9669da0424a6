//! `pforte worker`.

use std::io::Write;

use crate::running::{Running, bind_metrics};
use crate::settings::Settings;
use crate::start::{Purpose, Stop, open_core};

pub async fn run(settings: Settings) -> Result<(), Stop> {
    let metrics = bind_metrics(settings.metrics_listen).await?;
    let (database, mail) = (settings.database.to_string(), settings.describe_mail());
    let core = open_core(Purpose::Command, settings).await?;
    // Else a worker that lacks the server's settings would put users' mail into its own folder.
    if core.local_mailbox().is_some() && !core.first_site().url.is_loopback() {
        return Err(Stop::setting(
            "SMTP_HOST",
            "or SES_FROM_EMAIL must be set, because users need their mail",
        ));
    }
    let mut running = Running::new(&core, metrics)?;
    running.with_workers();
    running.until_stop(|core| async move { core.keep_looking_for_mail().await });
    let _ = writeln!(
        std::io::stdout(),
        "Pforte's worker is ready\n  Database   {database}\n  Mail       {mail}"
    );
    running.wait().await
}
