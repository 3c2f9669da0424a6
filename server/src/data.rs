//! `pforte backup`, `restore` and `copy-db`.

use std::path::Path;

use pforte_core::backup;
use pforte_core::database::{self, Location};

use crate::settings::{Settings, postgres};
use crate::start::{KEY_FILE, Stop, create_data_dir, existing_key};

fn embedded<'a>(settings: &'a Settings, command: &str) -> Result<&'a Path, Stop> {
    match &settings.database {
        Location::Sqlite(file) => Ok(file),
        other => Err(Stop(format!(
            "`{command}` is for the embedded database, and DATABASE_URL names {other}; see docs/operations.md"
        ))),
    }
}

pub async fn backup(archive: &Path, settings: &Settings) -> Result<(), Stop> {
    let database = embedded(settings, "backup")?;
    let key = existing_key(settings)?
        .filter(|_| database.exists())
        .ok_or_else(|| Stop::never_served(&settings.database))?;
    backup::write(database, &key, archive)
        .await
        .map_err(|cause| Stop(format!("cannot back up to {}: {cause}", archive.display())))?;
    println!("Wrote {}. It holds the encryption key, so keep it secret.", archive.display());
    Ok(())
}

pub async fn restore(archive: &Path, settings: &Settings) -> Result<(), Stop> {
    let database = embedded(settings, "restore")?;
    create_data_dir(&settings.data_dir)?;
    backup::restore(
        archive,
        database,
        &settings.data_dir.join(KEY_FILE),
        existing_key(settings)?.as_ref(),
    )
    .await
    .map_err(|cause| Stop(format!("cannot restore {}: {cause}", archive.display())))?;
    println!("Restored {}. Start Pforte now.", settings.database);
    Ok(())
}

pub async fn copy(url: &str, settings: &Settings) -> Result<(), Stop> {
    embedded(settings, "copy-db")?;
    let target = postgres("The URL", url)?;
    let rows = database::copy(&settings.database, &target)
        .await
        .map_err(|cause| Stop(format!("nothing was copied: {cause}")))?;
    println!(
        "Copied {rows} rows to {target}. Set DATABASE_URL to it, and keep the same encryption key."
    );
    Ok(())
}
