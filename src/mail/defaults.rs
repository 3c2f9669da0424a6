//! The built-in templates and keys, copied to the database's system level at each start.

use std::collections::BTreeMap;

use crate::clock::Timestamp;
use crate::database::{Query, Tx};
use crate::language::Language;
use crate::{Core, Error, Result};

/// Held by whoever writes templates or keys.
pub(super) const LOCK: &str = "mail defaults";

macro_rules! templates {
    ($($name:literal),+) => {
        [$((
            $name,
            include_str!(concat!("templates/", $name, ".html")),
            include_str!(concat!("templates/", $name, ".txt")),
        )),+]
    };
}

/// Name, HTML and text.
pub(super) const TEMPLATES: &[(&str, &str, &str)] = &templates!(
    "layout",
    "signature",
    "verify_address",
    "already_registered",
    "welcome",
    "2fa",
    "approval",
    "new_device",
    "new_place",
    "blocked_sign_in",
    "password_reset",
    "account_locked",
    "many_wrong_codes",
    "password_changed",
    "authenticator_on",
    "authenticator_off",
    "backup_code_used",
    "invitation",
    "locked_by_admin",
    "account_unlocked",
    "authenticator_reset",
    "sessions_ended",
    "address_change",
    "address_changed",
    "deletion_scheduled",
    "cap_reached",
    "contact_notification",
    "contact_confirmation",
    "consent_confirmation"
);

/// The built-in keys by their full names.
pub(super) fn keys(language: Language) -> Result<BTreeMap<String, String>> {
    let source = match language {
        Language::English => include_str!("../../locales/en/mail.toml"),
        Language::German => include_str!("../../locales/de/mail.toml"),
    };
    let groups: BTreeMap<String, BTreeMap<String, String>> =
        toml::from_str(source).map_err(Error::internal)?;
    let keys = groups.into_iter().flat_map(|(group, keys)| {
        keys.into_iter().map(move |(key, wording)| (format!("email.{group}.{key}"), wording))
    });
    Ok(keys.collect())
}

/// Brings the system level up to date, and leaves alone whatever someone has edited.
pub(crate) async fn install_defaults(core: &Core) -> Result<()> {
    let mut tx = core.database.begin().await?;
    tx.lock(LOCK).await?;
    fill_in(&mut tx, core.now()).await?;
    tx.commit().await
}

pub(super) async fn fill_in(tx: &mut Tx, now: Timestamp) -> Result<()> {
    Query::across_tenants("INSERT INTO mail_templates AS old (scope, edited, created_at, updated_at, name, html, plain) VALUES ")
        .bind(now)
        .each(TEMPLATES, |row, &(name, html, plain)| {
            row.with("('system', 0, $1, $1, ?", name).with(", ?", html).with(", ?)", plain)
        })
        .push(
            " ON CONFLICT (scope, name) DO UPDATE
              SET html = excluded.html, plain = excluded.plain, version = old.version + 1, updated_at = $1
              WHERE old.edited = 0 AND (old.html <> excluded.html OR old.plain <> excluded.plain)",
        )
        .sql()
        .run(tx)
        .await?;
    for language in Language::ALL {
        Query::across_tenants("INSERT INTO mail_keys AS old (scope, edited, created_at, updated_at, language, name, wording) VALUES ")
            .bind(now)
            .bind(language)
            .each(keys(language)?, |row, (name, wording)| {
                row.with("('system', 0, $1, $1, $2, ?", name).with(", ?)", wording)
            })
            .push(
                " ON CONFLICT (scope, language, name) DO UPDATE
                  SET wording = excluded.wording, version = old.version + 1, updated_at = $1
                  WHERE old.edited = 0 AND old.wording <> excluded.wording",
            )
            .sql()
            .run(tx)
            .await?;
    }
    Ok(())
}
