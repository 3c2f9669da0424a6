//! `pforte doctor`. It changes nothing, so it can run beside a server or before an upgrade.

use std::time::Duration;

use pforte_core::clock::{Clock, SystemClock};
use pforte_core::database::{AsIs, Location};
use pforte_core::mail::TransportConfig;

use crate::settings::Settings;
use crate::start::{KEY_FILE, Stop, existing_key};

const MAIL_WITHIN: Duration = Duration::from_secs(20);
/// MaxMind's licence allows no older data.
const STALE_PLACES: Duration = Duration::from_hours(30 * 24);

enum Finding {
    Fine(String),
    /// It works, but perhaps not as it should in production.
    Note(String),
    Mend(String),
}

use Finding::{Fine, Mend, Note};

pub async fn run(settings: Settings) -> Result<(), Stop> {
    let (database, key) = database_and_key(&settings).await;
    let findings = [
        ("Settings", Some(address(&settings))),
        ("Database", Some(database)),
        ("Key", key),
        ("GeoIP", Some(places(&settings))),
        ("Mail", Some(mail(settings).await)),
    ];
    let mut faults = 0;
    for (subject, finding) in findings {
        let (verdict, text) = match finding {
            None => continue,
            Some(Fine(text)) => ("ok", text),
            Some(Note(text)) => ("note", text),
            Some(Mend(text)) => ("MEND", text),
        };
        faults += usize::from(verdict == "MEND");
        println!("{verdict:<5} {subject:<9} {}", text.replace(char::is_control, " "));
    }
    if faults == 0 { Ok(()) } else { Err(Stop(format!("{faults} to mend"))) }
}

fn address(settings: &Settings) -> Finding {
    match &settings.app_url {
        None => Note("APP_URL is not set, which is only good for trying Pforte out".to_owned()),
        Some(url) if url.is_loopback() => Fine(url.to_string()),
        Some(url) if !url.is_https() => {
            Note(format!("{url} is not https, so passwords travel in the clear"))
        }
        Some(_) if settings.trusted_proxies.is_empty() => Mend(
            "set TRUSTED_PROXIES to your proxy, or all users share its address and its limits"
                .to_owned(),
        ),
        Some(url) => Fine(url.to_string()),
    }
}

async fn database_and_key(settings: &Settings) -> (Finding, Option<Finding>) {
    let location = &settings.database;
    let unused =
        || (Note(format!("{location} is not set up yet; the first start does that")), None);
    let look = async {
        if matches!(location, Location::Sqlite(file) if matches!(file.try_exists(), Ok(false))) {
            return Ok(unused());
        }
        let mut database = AsIs::open(location).await?;
        if matches!(location, Location::Sqlite(_)) {
            database.check_integrity().await?;
        }
        let finding = match database.pending_migrations().await? {
            None => return Ok(unused()),
            Some(0) => Fine(location.to_string()),
            Some(count) => Note(format!(
                "{location} is {count} migrations behind; back it up before the next start"
            )),
        };
        let file = settings.data_dir.join(KEY_FILE);
        let key = match existing_key(settings) {
            Err(Stop(cause)) => Some(Mend(cause)),
            Ok(key) => database.is_opened_by(key.as_ref()).await?.map(|fits| match fits {
                true => Fine("opens the database".to_owned()),
                false => Mend(format!("set ENCRYPTION_KEY to the key that this database was set up with, or put that in {}", file.display())),
            }),
        };
        database.close().await?;
        Ok((finding, key))
    };
    look.await.unwrap_or_else(|cause: String| {
        (Mend(format!("cannot use {location}: {cause}; check DATABASE_URL and DATA_DIR")), None)
    })
}

fn places(settings: &Settings) -> Finding {
    if let Err(cause) = settings.anonymity.check() {
        return Mend(cause);
    }
    match settings.geo.built_at() {
        Err(cause) => Mend(format!("cannot read the database at MAXMIND_PATH: {cause}")),
        Ok(Some(built)) if SystemClock.now().since(built) > STALE_PLACES => {
            Note(format!("the database is from {}; check MAXMIND_URL", built.date()))
        }
        Ok(Some(built)) => Fine(format!("built {}", built.date())),
        Ok(None) if settings.expects_geo_file => {
            Mend("MAXMIND_PATH holds no City database".to_owned())
        }
        Ok(None) if settings.geo.url.is_some() => {
            Note("not fetched yet; the server does that, and logs why if it cannot".to_owned())
        }
        Ok(None) => Note(
            "without MAXMIND_URL or MAXMIND_PATH, places play no part in the risk score".to_owned(),
        ),
    }
}

async fn mail(settings: Settings) -> Finding {
    let described = settings.describe_mail();
    let advice = match settings.transport {
        TransportConfig::Local(_) => return Note(described),
        TransportConfig::Smtp(_) => "SMTP_HOST, SMTP_PORT, SMTP_TLS, SMTP_USER and SMTP_PASS",
        TransportConfig::Ses(_) => "AWS_REGION and the AWS credentials",
    };
    match tokio::time::timeout(MAIL_WITHIN, settings.transport.check())
        .await
        .unwrap_or_else(|_| Err("it does not answer".to_owned()))
    {
        Ok(()) => Fine(format!("{described} lets Pforte in")),
        Err(cause) => Mend(format!("{described}: {cause}; check {advice}")),
    }
}
