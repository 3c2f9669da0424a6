//! `pforte keys rotate`.

use std::fs;

use clap::{Subcommand, ValueEnum};
use pforte_core::random::SystemRandom;
use pforte_core::secret::MasterKey;
use pforte_core::token::Rotation;

use crate::settings::Settings;
use crate::start::{KEY_FILE, NEXT_KEY_FILE, Purpose, Stop, open_core};

#[derive(Subcommand)]
pub enum Command {
    /// Replace a key
    Rotate {
        #[arg(value_enum, default_value_t = Key::Signing)]
        key: Key,
        /// Stop accepting the old signing keys now, because they may have leaked
        #[arg(long)]
        discard_old: bool,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Key {
    /// Signs access tokens. Running nodes follow by themselves.
    Signing,
    /// Protects the secrets in the database. Restart every node afterwards.
    Encryption,
}

pub async fn run(
    Command::Rotate { key, discard_old }: Command,
    settings: Settings,
) -> Result<(), Stop> {
    match (key, discard_old) {
        (Key::Signing, false) => rotate_signing(settings, Rotation::KeepOld).await,
        (Key::Signing, true) => rotate_signing(settings, Rotation::DiscardOld).await,
        (Key::Encryption, false) => rotate_encryption(settings).await,
        (Key::Encryption, true) => {
            Err(Stop("--discard-old is for the signing key only".to_owned()))
        }
    }
}

async fn rotate_signing(settings: Settings, rotation: Rotation) -> Result<(), Stop> {
    if settings.signing_keys.is_some() {
        return Err(Stop::setting(
            "JWT_JWK_CURRENT",
            "is set, so swap it with JWT_JWK_NEXT and restart instead",
        ));
    }
    let core = open_core(Purpose::Command, settings).await?;
    let key = core.rotate_signing_key(rotation).await.map_err(failed)?;
    core.close().await;
    println!("Access tokens are now signed with the key {}.", key.kid);
    Ok(())
}

async fn rotate_encryption(settings: Settings) -> Result<(), Stop> {
    let (file, next_file) =
        (settings.data_dir.join(KEY_FILE), settings.data_dir.join(NEXT_KEY_FILE));
    let given = settings.new_encryption_key.clone();
    // Making one up and printing it would lose the database if nobody saw the output.
    if settings.encryption_key.is_some() && given.is_none() {
        return Err(Stop::setting(
            "NEW_ENCRYPTION_KEY",
            "must be set too; make one with `openssl rand -base64 32`",
        ));
    }
    let core = open_core(Purpose::Command, settings).await?;
    if let Some(key) = given {
        core.rotate_master_key(&key).await.map_err(failed)?;
        println!("Done. Set ENCRYPTION_KEY to the new key, and restart every node.");
    } else {
        // On disk before the database depends on it.
        let key = MasterKey::from_file(&next_file, &SystemRandom).map_err(failed)?;
        core.rotate_master_key(&key).await.map_err(failed)?;
        fs::rename(&next_file, &file).map_err(failed)?;
        println!("The new key is in {}. Back it up, and restart Pforte.", file.display());
    }
    core.close().await;
    Ok(())
}

fn failed(cause: impl std::fmt::Display) -> Stop {
    Stop(format!("could not rotate the key: {cause}"))
}
