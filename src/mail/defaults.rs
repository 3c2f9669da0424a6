//! The built-in templates and keys, copied to the database's system level at each start.

use std::collections::BTreeMap;

use crate::database::Sql;
use crate::language::Language;
use crate::{Core, Error, Result};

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
const TEMPLATES: &[(&str, &str, &str)] = &templates!(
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
    "cap_reached"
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
    tx.lock("mail defaults").await?;
    for &(name, html, plain) in TEMPLATES {
        Sql::across_tenants(
            "INSERT INTO mail_templates AS old (scope, name, html, plain, edited, created_at, updated_at)
             VALUES ('system', $1, $2, $3, 0, $4, $4)
             ON CONFLICT (scope, name) DO UPDATE
             SET html = $2, plain = $3, version = old.version + 1, updated_at = $4
             WHERE old.edited = 0 AND (old.html <> $2 OR old.plain <> $3)",
        )
        .bind(name)
        .bind(html)
        .bind(plain)
        .bind(core.now())
        .run(&mut tx)
        .await?;
    }
    for language in Language::ALL {
        for (name, wording) in keys(language)? {
            Sql::across_tenants(
                "INSERT INTO mail_keys AS old (scope, language, name, wording, edited, created_at, updated_at)
                 VALUES ('system', $1, $2, $3, 0, $4, $4)
                 ON CONFLICT (scope, language, name) DO UPDATE
                 SET wording = $3, version = old.version + 1, updated_at = $4
                 WHERE old.edited = 0 AND old.wording <> $3",
            )
            .bind(language)
            .bind(name)
            .bind(wording)
            .bind(core.now())
            .run(&mut tx)
            .await?;
        }
    }
    tx.commit().await
}
