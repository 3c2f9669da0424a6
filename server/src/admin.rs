//! `pforte admin`.

use clap::Subcommand;
use pforte_core::{Error, owner};

use crate::settings::Settings;
use crate::start::{Purpose, Stop, open_core};

#[derive(Subcommand)]
pub enum Command {
    /// Print a one-time link with which a locked-out owner sets a new password and authenticator
    Recover { email: String },
}

pub async fn run(Command::Recover { email }: Command, settings: Settings) -> Result<(), Stop> {
    let core = open_core(Purpose::Command, settings).await?;
    let call = core.console();
    let issued = owner::issue_rescue_link(&call, &email).await;
    core.close().await;
    let link = issued.map_err(|error| match error {
        Error::NotFound | Error::Invalid(_) => Stop(format!("no owner has the address “{email}”")),
        other => Stop(format!("could not make the link: {other}")),
    })?;
    let lifetime =
        pforte_core::language::Language::English.duration(call.policy().lifetimes.reset_link.0);
    println!("Open this link within {lifetime}. It works once.\n{link}");
    Ok(())
}
