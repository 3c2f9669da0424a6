//! `pforte import` and `pforte export`.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::PathBuf;

use clap::Args;
use pforte_core::Error;
use pforte_core::language::Language::English;
use pforte_core::transfer::{self, Import, Progress, Report};

use crate::console::{self, TenantOption};
use crate::settings::Settings;
use crate::start::Stop;

const LIMIT_MIB: u64 = 200;

#[derive(Args)]
pub struct ImportCommand {
    /// CSV, a JSON array, JSON Lines or Django's dumpdata; `-` for standard input
    file: PathBuf,
    #[command(flatten)]
    tenant: TenantOption,
    /// Report what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
}

pub async fn import(
    ImportCommand { file: path, tenant, dry_run }: ImportCommand,
    settings: Settings,
) -> Result<(), Stop> {
    let about_file = |cause: &dyn std::fmt::Display| Stop(format!("{}: {cause}", path.display()));
    let (file, length) = open(&path).map_err(|error| about_file(&error))?;
    if length > LIMIT_MIB << 20 {
        return Err(about_file(&format!(
            "it is larger than the limit of {LIMIT_MIB} MiB; split it"
        )));
    }
    let bar = console::progress_bar("{bytes} of {total_bytes}");
    bar.set_length(length);
    let tell = |progress: Progress| {
        bar.suspend(|| {
            progress.refusals.iter().for_each(|refusal| eprintln!("{}", refusal.describe(English)))
        });
        bar.set_position(progress.bytes_read);
        async {}
    };
    let report = console::as_staff(settings, &tenant, async |staff| {
        let imported =
            async { transfer::import(&staff.permit()?, Import { file, dry_run }, tell).await };
        imported.await.map_err(|error| match error.field_messages(English).first() {
            Some((_, message)) => about_file(message),
            None => Stop(format!("stopped early: {error}; run the command again to go on")),
        })
    })
    .await?;
    bar.finish_and_clear();
    print(&report, dry_run);
    match report.refused {
        0 => Ok(()),
        _ => Err(Stop(
            "mend the refused rows and run the command again; it adds only what is missing"
                .to_owned(),
        )),
    }
}

/// A pipe is copied first, since the file is read twice.
fn open(path: &PathBuf) -> io::Result<(File, u64)> {
    let mut source: Box<dyn io::Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ if path.is_file() => return Ok((File::open(path)?, path.metadata()?.len())),
        _ => Box::new(File::open(path)?),
    };
    let mut copy = tempfile::tempfile()?;
    let length = io::copy(&mut io::Read::take(&mut source, (LIMIT_MIB << 20) + 1), &mut copy)?;
    copy.rewind()?;
    Ok((copy, length))
}

fn print(report: &Report, dry_run: bool) {
    if dry_run {
        println!("Dry run: nothing is changed.");
    }
    println!(
        "{} imported, {} already there, {} refused.",
        report.imported, report.existing, report.refused
    );
    for (note, &count) in &report.notes {
        println!("{}", note.describe(count, English));
    }
    if !report.ignored_columns.is_empty() {
        println!("Columns that are not read: {}.", report.ignored_columns.join(", "));
    }
}

pub async fn export(tenant: TenantOption, settings: Settings) -> Result<(), Stop> {
    let count = console::as_staff(settings, &tenant, async |staff| {
        let mut out = BufWriter::new(io::stdout());
        let count = transfer::export(staff, &mut out).await;
        out.flush()
            .map_err(Error::internal)
            .and(count)
            .map_err(|error| Stop(format!("the export is incomplete: {error}")))
    })
    .await?;
    eprintln!("{count} exported. The file holds password hashes and authenticators: keep it safe.");
    Ok(())
}
