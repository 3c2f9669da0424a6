//! From settings to an open core, or to one line that says what to mend.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use pforte_core::clock::SystemClock;
use pforte_core::database::{self, Location};
use pforte_core::mail::{MailConfig, Sender};
use pforte_core::random::SystemRandom;
use pforte_core::secret::MasterKey;
use pforte_core::tenant::{FirstSite, Update};
use pforte_core::{Config, Core, OpenError};

use crate::settings::Settings;

/// Well above what queuing a mail takes, and too short for anyone to notice.
const EVEN_TIME: Duration = Duration::from_millis(50);
pub const KEY_FILE: &str = "encryption.key";
/// Holds the new key while a rotation is under way.
pub const NEXT_KEY_FILE: &str = "encryption.key.next";

/// Why the command cannot go on.
#[derive(Debug)]
pub struct Stop(pub String);

impl Stop {
    pub fn setting(name: &str, advice: impl fmt::Display) -> Self {
        Self(format!("{name} {advice}"))
    }

    pub fn never_served(database: &Location) -> Self {
        Self(format!("Pforte has not run on {database}; use the service's folder and settings"))
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.replace(char::is_control, " "))
    }
}

#[derive(Clone, Copy)]
pub enum Purpose {
    /// On this port.
    Serving(u16),
    Command,
}

pub async fn open_core(purpose: Purpose, settings: Settings) -> Result<Core, Stop> {
    let (data_dir, database) = (&settings.data_dir, &settings.database);
    let key_is_missing = settings.encryption_key.is_none() && !data_dir.join(KEY_FILE).exists();
    match purpose {
        Purpose::Command if key_is_missing => return Err(Stop::never_served(database)),
        Purpose::Command => {}
        Purpose::Serving(_) => create_data_dir(data_dir)?,
    }
    let key_file = data_dir.join(KEY_FILE);
    let key_source = match settings.encryption_key {
        Some(_) => "ENCRYPTION_KEY".to_owned(),
        None => format!("the key in {}", key_file.display()),
    };
    let master_key = match settings.encryption_key {
        Some(key) => key,
        None => MasterKey::from_file(&key_file, &SystemRandom).map_err(|error| {
            Stop(format!("cannot use {key_source}: {error}; check DATA_DIR, or set ENCRYPTION_KEY"))
        })?,
    };

    let (port, update) = match purpose {
        Purpose::Serving(port) if settings.app_url.is_some() => (port, Update::Always),
        Purpose::Serving(port) => (port, Update::UnlessPublic),
        Purpose::Command => (settings.listen.port(), Update::Never),
    };
    let url = match settings.app_url {
        Some(url) => url,
        None => {
            format!("http://localhost:{port}").parse().map_err(|e| Stop::setting("APP_URL", e))?
        }
    };
    let sender = settings.sender.or_else(|| Sender::no_reply(&url));
    let sender =
        sender.ok_or_else(|| Stop::setting("EMAIL_FROM", "must be set for this APP_URL"))?;
    let config = Config {
        database: database.clone(),
        master_key,
        signing_keys: settings.signing_keys,
        first_site: FirstSite {
            url,
            update,
            cookie_domain: settings.cookie_domain,
            allowed_origins: settings.allowed_origins,
        },
        policy: settings.policy,
        hashing: settings.hashing,
        mail: MailConfig { transport: settings.transport, sender },
        geo: settings.geo,
        anonymity: settings.anonymity,
        captcha: settings.captcha,
        even_time: EVEN_TIME,
        clock: Arc::new(SystemClock),
        random: Arc::new(SystemRandom),
    };
    Core::open(config).await.map_err(|error| match error {
        OpenError::Database(cause) => unusable(database, &cause),
        OpenError::WrongKey if data_dir.join(NEXT_KEY_FILE).exists() => Stop(format!(
            "a key rotation was interrupted; in {}, rename {NEXT_KEY_FILE} to {KEY_FILE}", data_dir.display()
        )),
        OpenError::WrongKey => Stop(format!(
            "{key_source} is not the key that this database was set up with; set ENCRYPTION_KEY to that one"
        )),
        OpenError::UrlMissing(url) => Stop::setting("APP_URL", format!("must be set, since this database belongs to {url}")),
        OpenError::Anonymity(cause) => Stop(cause),
        OpenError::SharesCookiesWith(url) => Stop(format!("APP_URL or COOKIE_DOMAIN would share cookies with a customer's site, {url}")),
        OpenError::NeverServed => Stop::never_served(database),
        OpenError::UrlTaken => Stop::setting("APP_URL", "is already the URL of another site"),
        OpenError::Mail(cause) => Stop(format!("cannot set up SMTP: {cause}; check SMTP_HOST and SMTP_TLS")),
    })
}

/// From the settings or its file. None is made.
pub fn existing_key(settings: &Settings) -> Result<Option<MasterKey>, Stop> {
    let file = settings.data_dir.join(KEY_FILE);
    if settings.encryption_key.is_some() || !file.exists() {
        return Ok(settings.encryption_key.clone());
    }
    MasterKey::from_file(&file, &SystemRandom)
        .map(Some)
        .map_err(|error| Stop(format!("cannot use the key in {}: {error}", file.display())))
}

/// Touches nothing but the schema, so it needs no setting but the database's.
pub async fn migrate(settings: &Settings) -> Result<(), Stop> {
    if matches!(settings.database, Location::Sqlite(_)) {
        create_data_dir(&settings.data_dir)?;
    }
    database::migrate(&settings.database)
        .await
        .map_err(|cause| unusable(&settings.database, &cause))
}

fn unusable(database: &Location, cause: &str) -> Stop {
    let check = match database {
        Location::Sqlite(_) => "check DATA_DIR or DATABASE_URL",
        Location::Postgres(_) => "check DATABASE_URL, and that the server is running",
    };
    Stop(format!("cannot use {database}: {cause}; {check}"))
}

pub fn create_data_dir(path: &Path) -> Result<(), Stop> {
    let mut folder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
    folder.recursive(true).create(path).map_err(|error| {
        Stop::setting(
            "DATA_DIR",
            format!("must be a writable folder, but {}: {error}", path.display()),
        )
    })
}
