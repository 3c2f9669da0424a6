//! A whole core on a real database of its own, with a clock that tests move.
//!
//! It is SQLite, unless `PFORTE_TEST_POSTGRES` holds the URL of a throw-away PostgreSQL.

mod approval;
mod browser;
mod phone;
mod smtp;
mod staff;

use std::collections::HashSet;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use sqlx::{AssertSqlSafe, Connection, PgConnection, Row};
use tempfile::TempDir;
use url::Url;

pub use browser::{Browser, FIREFOX, code_in, token_in};
pub use phone::Phone;
pub use smtp::SmtpServer;

use crate::captcha::CaptchaConfig;
use crate::clock::{Clock, Timestamp};
use crate::database::{Location, Sql};
use crate::geo::{GeoConfig, sample};
use crate::id::{SiteId, TenantId};
use crate::mail::{self, LocalMail, MailConfig, TransportConfig};
use crate::password::{Cost, HashingConfig};
use crate::policy::Policy;
use crate::random::{Random, SystemRandom};
use crate::secret::MasterKey;
use crate::tenant::{FirstSite, Site, Update};
use crate::{Config, Core, OpenError};

pub const ANN: &str = "ann@example.com";
pub const BOB: &str = "bob@example.com";
pub const PASSWORD: &str = "plum orchard at dusk";
pub const OTHER_PASSWORD: &str = "seven quiet herons";
/// 2027-01-15 08:00 UTC.
pub const START: Timestamp = Timestamp::from_seconds(1_800_000_000);
pub const CHEAP: Cost = Cost { memory_kib: 64, passes: 1, lanes: 1 };

pub const fn minutes(count: u64) -> Duration {
    Duration::from_mins(count)
}

pub const fn days(count: u64) -> Duration {
    Duration::from_hours(24 * count)
}

/// Settings for a property test that is seeded and quick.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

/// Runs all at once, on as many threads as there are.
pub async fn race<T: Send + 'static>(
    tasks: impl IntoIterator<Item = impl Future<Output = T> + Send + 'static>,
) -> Vec<T> {
    tasks.into_iter().collect::<tokio::task::JoinSet<T>>().join_all().await
}

struct TestClock(Mutex<Timestamp>);

impl Clock for TestClock {
    fn now(&self) -> Timestamp {
        *self.0.lock().unwrap()
    }
}

pub struct SeededRandom(Mutex<StdRng>);

impl Default for SeededRandom {
    fn default() -> Self {
        Self(Mutex::new(StdRng::seed_from_u64(1)))
    }
}

impl Random for SeededRandom {
    fn fill(&self, bytes: &mut [u8]) {
        self.0.lock().unwrap().fill_bytes(bytes);
    }
}

/// What survives a restart.
struct Ground {
    folder: TempDir,
    database: Location,
    clock: Arc<TestClock>,
    random: Arc<SeededRandom>,
    read_mails: Mutex<HashSet<crate::id::MailId>>,
    browsers: AtomicU8,
}

#[derive(Clone)]
pub struct World {
    pub core: Core,
    ground: Arc<Ground>,
}

impl World {
    pub async fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let places = sample::database("GeoLite2-City", START.seconds().unsigned_abs()).unwrap();
        std::fs::write(folder.path().join("City.mmdb"), places).unwrap();
        let ground = Ground {
            database: new_database(&folder).await,
            folder,
            clock: Arc::new(TestClock(Mutex::new(START))),
            random: Arc::default(),
            read_mails: Mutex::default(),
            browsers: AtomicU8::new(1),
        };
        open(Arc::new(ground), |_| {}).await.unwrap()
    }

    /// Another node on the same database, or the same one after a restart.
    pub async fn other_node(&self, adjust: impl FnOnce(&mut Config)) -> Result<Self, OpenError> {
        open(self.ground.clone(), adjust).await
    }

    pub fn folder(&self) -> &std::path::Path {
        self.ground.folder.path()
    }

    pub fn pass(&self, time: Duration) {
        let mut now = self.ground.clock.0.lock().unwrap();
        *now = *now + time;
    }

    /// A new browser at an address of its own.
    pub fn browser(&self) -> Browser {
        let number = self.ground.browsers.fetch_add(1, Ordering::Relaxed);
        Browser::new(self.clone(), [192, 0, 2, number].into())
    }

    /// A browser that has registered `email`, confirmed it, and is signed in and trusted.
    pub async fn member(&self, email: &str) -> Browser {
        self.browser().joined_as(email).await
    }

    /// Sends all that is due, and returns what has arrived since the last look.
    pub async fn mails(&self) -> Vec<LocalMail> {
        mail::drain(&self.core).await;
        let mut mails = self.core.local_mailbox().unwrap().latest(usize::MAX).await.unwrap();
        mails.retain(|mail| self.ground.read_mails.lock().unwrap().insert(mail.id));
        mails.reverse();
        mails
    }

    /// Drops what is waiting and what has arrived, which keeps a long test quick.
    pub async fn forget_mails(&self) {
        self.execute("DELETE FROM mail_events").await;
        std::fs::remove_dir_all(self.folder().join("mail")).ok();
    }

    pub async fn one_mail(&self) -> LocalMail {
        let mut mails = self.mails().await;
        assert_eq!(mails.len(), 1, "{:?}", mails.iter().map(|m| &m.subject).collect::<Vec<_>>());
        mails.remove(0)
    }

    /// Changes the database behind the core's back, as an admin's action would.
    pub async fn execute(&self, statement: impl Into<String>) {
        let mut tx = self.core.database.begin().await.unwrap();
        Sql::across_tenants(AssertSqlSafe(statement.into())).run(&mut tx).await.unwrap();
        tx.commit().await.unwrap();
        self.core.reload_sites().await.unwrap();
    }

    /// Every value of every row, as text.
    pub async fn values(&self, select: impl Into<String>) -> Vec<String> {
        struct Texts(Vec<String>);
        impl sqlx::FromRow<'_, sqlx::any::AnyRow> for Texts {
            fn from_row(row: &sqlx::any::AnyRow) -> sqlx::Result<Self> {
                let number = |at| row.try_get::<i64, _>(at).map(|n| n.to_string());
                let text =
                    |at| row.try_get(at).or_else(|_| number(at)).unwrap_or("NULL".to_owned());
                Ok(Self((0..row.len()).map(text).collect()))
            }
        }
        let sql = Sql::across_tenants(AssertSqlSafe(select.into()));
        let rows: Vec<Texts> = sql.all(&mut self.core.database.reader()).await.unwrap();
        rows.into_iter().flat_map(|row| row.0).collect()
    }

    /// All that the database holds.
    pub async fn dump(&self) -> String {
        let tables = match self.ground.database {
            Location::Sqlite(_) => "SELECT name FROM sqlite_schema WHERE type = 'table'",
            Location::Postgres(_) => {
                "SELECT tablename::TEXT FROM pg_tables WHERE schemaname = 'public'"
            }
        };
        let mut values = Vec::new();
        for table in self.values(tables).await.iter().filter(|name| !name.starts_with('_')) {
            values.extend(self.values(format!("SELECT * FROM {table}")).await);
        }
        values.join("\n")
    }

    pub async fn audited(&self, action: &str) -> usize {
        self.values(format!("SELECT id FROM audit_log WHERE action = '{action}'")).await.len()
    }

    /// Sets what every tenant changes of the policy.
    pub async fn set_policy(&self, changes: serde_json::Value) {
        self.execute(format!("UPDATE tenants SET policy = '{changes}'")).await;
    }

    /// Gives every account with this address a role.
    pub async fn grant(&self, email: &str, role: &str) {
        self.execute(format!(
            "INSERT INTO account_grants SELECT r.tenant_id, r.owner_id, 'role', '{role}', 0, NULL
             FROM address_relations r JOIN addresses e ON e.id = r.address_id WHERE e.email = '{email}'"
        ))
        .await;
    }

    pub async fn add_tenant(&self, host: &str) -> Arc<Site> {
        let tenant: TenantId = self.core.new_id();
        self.execute(format!(
            "INSERT INTO tenants (id, name, created_at, updated_at) VALUES ('{tenant}', '{host}', 0, 0)"
        ))
        .await;
        self.add_site(tenant, host).await
    }

    pub async fn add_site(&self, tenant: TenantId, host: &str) -> Arc<Site> {
        let site: SiteId = self.core.new_id();
        self.execute(format!(
            "INSERT INTO sites (tenant_id, id, url, name, accent, language, created_at, updated_at)
             VALUES ('{tenant}', '{site}', 'https://{host}', '{host}', '#ffcc00', 'de', 0, 0)"
        ))
        .await;
        self.core.site_for_host(host)
    }
}

async fn open(ground: Arc<Ground>, adjust: impl FnOnce(&mut Config)) -> Result<World, OpenError> {
    let folder = ground.folder.path();
    let mut config = Config {
        database: ground.database.clone(),
        master_key: MasterKey::from_file(&folder.join("key"), &*ground.random).unwrap(),
        first_site: FirstSite {
            url: "https://login.example.com".parse().unwrap(),
            update: Update::Always,
            cookie_domain: Some("example.com".parse().unwrap()),
            allowed_origins: vec!["https://app.example.com".parse().unwrap()],
        },
        signing_keys: None,
        policy: Policy::default(),
        hashing: HashingConfig { cost: CHEAP, queue: 1000, ..HashingConfig::default() },
        mail: MailConfig {
            transport: TransportConfig::Local(folder.join("mail")),
            sender: "login@example.com".parse().unwrap(),
        },
        geo: GeoConfig { path: folder.to_owned(), url: None, scratch: folder.to_owned() },
        anonymity: Default::default(),
        captcha: CaptchaConfig {
            keys: None,
            verify_url: "http://127.0.0.1:1".parse().unwrap(),
            timeout: Duration::from_secs(30),
            fail_open: false,
        },
        even_time: Duration::ZERO,
        clock: ground.clock.clone(),
        random: ground.random.clone(),
    };
    adjust(&mut config);
    Ok(World { core: Core::open(config).await?, ground })
}

async fn new_database(folder: &TempDir) -> Location {
    let Ok(server) = std::env::var("PFORTE_TEST_POSTGRES") else {
        return Location::Sqlite(folder.path().join("pforte 100%.db"));
    };
    let name = format!("test_{}", (&SystemRandom as &dyn Random).text(b"abcdefghijklmnop", 16));
    let mut connection = PgConnection::connect(&server).await.unwrap();
    let create = AssertSqlSafe(format!("CREATE DATABASE {name}"));
    sqlx::query(create).execute(&mut connection).await.unwrap();
    let mut url: Url = server.parse().unwrap();
    url.set_path(&name);
    Location::Postgres(url)
}
