//! The settings, checked before anything starts. `docs/settings.md` lists them.

mod mail;
mod source;
#[cfg(test)]
mod tests;

use std::net::{SocketAddr, ToSocketAddrs};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use pforte_core::captcha::{self, CaptchaConfig, CaptchaKeys};
use pforte_core::client::TrustedProxies;
use pforte_core::database::Location;
use pforte_core::geo::{self, AnonymityConfig, GeoConfig};
use pforte_core::mail::{Sender, TransportConfig};
use pforte_core::password::{Cost, HashingConfig};
use pforte_core::policy::Policy;
use pforte_core::secret::MasterKey;
use pforte_core::tenant::{CookieDomain, SiteUrl};
use pforte_core::token::{GivenKeys, PublicKey, SigningKey};
use tracing::level_filters::LevelFilter;
use url::Url;

pub use source::Source;

use crate::logging;
use crate::start::Stop;

pub struct Settings {
    pub listen: SocketAddr,
    pub metrics_listen: Option<SocketAddr>,
    pub trace_collector: Option<Url>,
    pub app_url: Option<SiteUrl>,
    pub allowed_origins: Vec<SiteUrl>,
    pub cookie_domain: Option<CookieDomain>,
    pub trusted_proxies: TrustedProxies,
    pub data_dir: PathBuf,
    pub database: Location,
    pub encryption_key: Option<MasterKey>,
    /// For `pforte keys rotate encryption`.
    pub new_encryption_key: Option<MasterKey>,
    pub signing_keys: Option<GivenKeys>,
    /// Address and password.
    pub first_owner: Option<(String, String)>,
    pub captcha: CaptchaConfig,
    pub policy: Policy,
    pub hashing: HashingConfig,
    pub transport: TransportConfig,
    pub sender: Option<Sender>,
    pub geo: GeoConfig,
    pub anonymity: AnonymityConfig,
    /// The operator has named a GeoIP file that Pforte does not fetch itself.
    pub expects_geo_file: bool,
    pub log_format: logging::Format,
    pub log_level: LevelFilter,
}

impl Settings {
    pub fn read(source: &Source) -> Result<Self, Stop> {
        let data_dir = PathBuf::from(source.text("DATA_DIR").unwrap_or("./data"));
        let app_url = source.explained("APP_URL")?;
        let geo = geo(source, &data_dir)?;
        let (transport, sender) = mail::read(source, &data_dir, app_url.as_ref())?;
        Ok(Self {
            listen: address("LISTEN", source.text("LISTEN").unwrap_or("127.0.0.1:3000"))?,
            metrics_listen: source
                .text("METRICS_LISTEN")
                .map(|text| address("METRICS_LISTEN", text))
                .transpose()?,
            trace_collector: source.decoded(
                "OTEL_EXPORTER_OTLP_ENDPOINT",
                web_url,
                "an http or https URL",
            )?,
            allowed_origins: allowed_origins(source)?,
            trusted_proxies: source.text("TRUSTED_PROXIES").unwrap_or_default().parse().map_err(
                |entry| {
                    Stop::setting(
                        "TRUSTED_PROXIES",
                        format!("must list IP addresses or CIDR networks, not “{entry}”"),
                    )
                },
            )?,
            database: database(source, &data_dir)?,
            cookie_domain: cookie_domain(source, app_url.as_ref())?,
            encryption_key: encryption_key(source, "ENCRYPTION_KEY")?,
            new_encryption_key: encryption_key(source, "NEW_ENCRYPTION_KEY")?,
            signing_keys: signing_keys(source)?,
            first_owner: source.pair("ADMIN_EMAIL", "ADMIN_PASSWORD")?,
            captcha: captcha(source)?,
            policy: policy(source)?,
            hashing: hashing(source)?,
            transport,
            sender,
            anonymity: AnonymityConfig {
                database: source.text("MAXMIND_ANONYMOUS_PATH").map(PathBuf::from),
                tor_list: source.text("TOR_LIST_PATH").map(PathBuf::from),
                proxy_list: source.text("PROXY_LIST_PATH").map(PathBuf::from),
            },
            expects_geo_file: source.text("MAXMIND_PATH").is_some() && geo.url.is_none(),
            log_format: source.parsed("LOG_FORMAT", "text or json")?.unwrap_or_default(),
            log_level: source
                .parsed("LOG_LEVEL", "error, warn, info or debug")?
                .unwrap_or(LevelFilter::INFO),
            app_url,
            data_dir,
            geo,
        })
    }

    pub fn describe_mail(&self) -> String {
        match &self.transport {
            TransportConfig::Smtp(smtp) => format!("SMTP at {}:{}", smtp.host, smtp.port),
            TransportConfig::Ses(ses) => format!("Amazon SES in {}", ses.region),
            TransportConfig::Local(folder) => {
                format!("kept in {}, since SMTP_HOST is not set", folder.display())
            }
        }
    }
}

fn address(name: &str, text: &str) -> Result<SocketAddr, Stop> {
    text.to_socket_addrs().ok().and_then(|mut addresses| addresses.next()).ok_or_else(|| {
        Stop::setting(
            name,
            format!("must be an address and port like 127.0.0.1:3000, not “{text}”"),
        )
    })
}

fn allowed_origins(source: &Source) -> Result<Vec<SiteUrl>, Stop> {
    let entries = source.text("ALLOWED_ORIGINS").unwrap_or_default().split(',').map(str::trim);
    let parse = |entry: &str| {
        let advice = format!("must list origins like https://app.example.com, not “{entry}”");
        entry.parse().map_err(|_| Stop::setting("ALLOWED_ORIGINS", advice))
    };
    entries.filter(|entry| !entry.is_empty()).map(parse).collect()
}

fn database(source: &Source, data_dir: &Path) -> Result<Location, Stop> {
    let (name, text) = match (source.secret("DATABASE_URL")?, source.secret("DB_URL")?) {
        (Some(text), _) => ("DATABASE_URL", text),
        (None, Some(text)) => ("DB_URL", text),
        (None, None) => return Ok(Location::Sqlite(data_dir.join("pforte.db"))),
    };
    if let Some(rest) = text.trim().strip_prefix("sqlite:") {
        let path = rest.strip_prefix("//").unwrap_or(rest).split('?').next().unwrap_or_default();
        if path.is_empty() || path == ":memory:" {
            return Err(Stop::setting(
                name,
                "must name a file, like sqlite:///var/lib/pforte/pforte.db",
            ));
        }
        return Ok(Location::Sqlite(path.into()));
    }
    postgres(name, &text)
}

pub fn postgres(name: &str, text: &str) -> Result<Location, Stop> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "postgres" | "postgresql"));
    url.map(Location::Postgres).ok_or_else(|| {
        Stop::setting(name, "must be like postgres://user:password@host/database, with special characters percent-encoded")
    })
}

fn cookie_domain(source: &Source, app_url: Option<&SiteUrl>) -> Result<Option<CookieDomain>, Stop> {
    let host = app_url.map_or("localhost", SiteUrl::host);
    match source.explained::<CookieDomain>("COOKIE_DOMAIN")? {
        Some(domain) if !domain.covers(host) => Err(Stop::setting(
            "COOKIE_DOMAIN",
            format!("must be {host}, the host of APP_URL, or a domain above it"),
        )),
        fitting => Ok(fitting),
    }
}

fn encryption_key(source: &Source, name: &str) -> Result<Option<MasterKey>, Stop> {
    source.decoded(
        name,
        MasterKey::from_base64,
        "32 bytes in base64, as from `openssl rand -base64 32`",
    )
}

fn signing_keys(source: &Source) -> Result<Option<GivenKeys>, Stop> {
    let current =
        source.decoded("JWT_JWK_CURRENT", SigningKey::from_jwk, "a private P-256 key as a JWK")?;
    let next = source.decoded("JWT_JWK_NEXT", PublicKey::from_jwk, "a P-256 key as a JWK")?;
    match (current, next) {
        (None, Some(_)) => {
            Err(Stop::setting("JWT_JWK_NEXT", "needs JWT_JWK_CURRENT to be set too"))
        }
        (Some(current), Some(next)) if current.public().kid == next.kid => {
            Err(Stop::setting("JWT_JWK_NEXT", "must have another kid than JWT_JWK_CURRENT"))
        }
        (current, next) => Ok(current.map(|current| GivenKeys { current, next })),
    }
}

fn policy(source: &Source) -> Result<Policy, Stop> {
    let Some(path) = source.text("POLICY_FILE") else { return Ok(Policy::default()) };
    Policy::from_toml(&source.file("POLICY_FILE", path)?)
        .map_err(|fault| Stop::setting("POLICY_FILE", format!("{path}, {fault}")))
}

fn hashing(source: &Source) -> Result<HashingConfig, Stop> {
    let number = |name: &str, allowed: RangeInclusive<u32>, default: u32| {
        let expected = format!("a whole number from {} to {}", allowed.start(), allowed.end());
        match source.parsed(name, &expected)?.unwrap_or(default) {
            number if allowed.contains(&number) => Ok(number),
            number => Err(Stop::setting(name, format!("must be {expected}, not {number}"))),
        }
    };
    let default = Cost::default();
    let lanes = number("ARGON2_PARALLELISM", 1..=64, default.lanes)?;
    let cost = Cost {
        lanes,
        memory_kib: number("ARGON2_MEMORY", 8 * lanes..=4 << 20, default.memory_kib)?,
        passes: number("ARGON2_TIME", 1..=64, default.passes)?,
    };
    let kernel = source.parsed("ARGON2_KERNEL", "simd or reference")?.unwrap_or_default();
    Ok(HashingConfig { kernel, cost, ..HashingConfig::default() })
}

fn geo(source: &Source, data_dir: &Path) -> Result<GeoConfig, Stop> {
    Ok(GeoConfig {
        path: source
            .text("MAXMIND_PATH")
            .map_or_else(|| data_dir.join(geo::DEFAULT_FILE_NAME), PathBuf::from),
        url: source.decoded("MAXMIND_URL", web_url, "an http or https URL")?,
        scratch: data_dir.to_owned(),
    })
}

fn captcha(source: &Source) -> Result<CaptchaConfig, Stop> {
    let keys = source.pair("TURNSTILE_SITE_KEY", "TURNSTILE_SECRET_KEY")?;
    let verify_url = web_url(source.text("TURNSTILE_VERIFY_URL").unwrap_or(captcha::VERIFY_URL));
    Ok(CaptchaConfig {
        keys: keys.map(|(site_key, secret)| CaptchaKeys { site_key, secret }),
        verify_url: verify_url
            .ok_or_else(|| Stop::setting("TURNSTILE_VERIFY_URL", "must be an http or https URL"))?,
        timeout: Duration::from_secs(3),
        fail_open: source.switch("TURNSTILE_FAIL_OPEN")?,
    })
}

fn web_url(text: &str) -> Option<Url> {
    Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"))
}
