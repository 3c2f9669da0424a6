//! The `pforte` command.

mod admin;
mod api;
mod console;
mod data;
mod doctor;
mod keys;
mod listen;
mod logging;
mod memory;
mod rebind;
mod running;
mod serve;
mod settings;
mod start;
mod transfer;
mod web;
mod worker;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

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
    #[command(flatten)]
    Configured(Configured),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

/// The commands that read the settings.
#[derive(Subcommand)]
enum Configured {
    /// Migrate the database, then serve and send mail
    Serve(serve::Command),
    /// Send mail and clean up, without serving
    Worker,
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
    /// Write the embedded database and its key to a new file, also while serving
    Backup { file: PathBuf },
    /// Set up an empty DATA_DIR from such a file
    Restore { file: PathBuf },
    /// Copy the embedded database into an empty PostgreSQL database
    CopyDb { url: String },
    /// Check settings, database, key, GeoIP and mail, and say what to mend
    Doctor,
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
    match command {
        Command::Configured(command) => run_configured(command).await,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pforte", &mut script);
            std::io::stdout().write_all(&script).map_err(|error| Stop(error.to_string()))
        }
    }
}

async fn run_configured(command: Configured) -> Result<(), Stop> {
    let settings = Settings::read(&Source::from_environment()?)?;
    let _flush = logging::start(&settings)?;
    match command {
        Configured::Serve(command) => serve::serve(command, settings).await,
        Configured::Worker => worker::run(settings).await,
        Configured::Backup { file } => data::backup(&file, &settings).await,
        Configured::Restore { file } => data::restore(&file, &settings).await,
        Configured::CopyDb { url } => data::copy(&url, &settings).await,
        Configured::Doctor => doctor::run(settings).await,
        Configured::Admin(command) => admin::run(command, settings).await,
        Configured::Import(command) => transfer::import(command, settings).await,
        Configured::Export(tenant) => transfer::export(tenant, settings).await,
        Configured::Rebind(command) => rebind::run(command, settings).await,
        Configured::Keys(command) => keys::run(command, settings).await,
        Configured::Migrate => {
            start::migrate(&settings).await?;
            println!("{} is up to date.", settings.database);
            Ok(())
        }
    }
}
