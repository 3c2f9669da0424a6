//! The `pforte` command.

mod admin;
mod api;
mod console;
mod keys;
mod logging;
mod rebind;
mod serve;
mod settings;
mod start;
mod transfer;
mod web;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::settings::{Settings, Source};
use crate::start::Stop;

/// A self-hosted sign-in and account service.
///
/// Settings are environment variables, also read from `.env`. None is needed to try it out.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Migrate the database, then serve and send mail
    Serve,
    /// Migrate the database and exit
    Migrate,
    /// Help an owner back in
    #[command(subcommand)]
    Admin(admin::Command),
    /// Import accounts from a file
    Import(transfer::ImportCommand),
    /// Print a tenant's accounts, with their secrets, as JSON Lines that `import` reads
    Export(console::TenantOption),
    /// Sign accounts out everywhere, and have each approve its device anew
    Rebind(rebind::Command),
    /// Manage the signing and encryption keys
    #[command(subcommand)]
    Keys(keys::Command),
}

#[tokio::main]
async fn main() -> ExitCode {
    match run(Cli::parse().command).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(stop) => {
            eprintln!("pforte: {stop}");
            ExitCode::FAILURE
        }
    }
}

async fn run(command: Command) -> Result<(), Stop> {
    let settings = Settings::read(&Source::from_environment()?)?;
    logging::start(settings.log_format, settings.log_level);
    match command {
        Command::Serve => serve::serve(settings).await,
        Command::Admin(command) => admin::run(command, settings).await,
        Command::Import(command) => transfer::import(command, settings).await,
        Command::Export(tenant) => transfer::export(tenant, settings).await,
        Command::Rebind(command) => rebind::run(command, settings).await,
        Command::Keys(command) => keys::run(command, settings).await,
        Command::Migrate => {
            start::migrate(&settings).await?;
            println!("{} is up to date.", settings.database);
            Ok(())
        }
    }
}
