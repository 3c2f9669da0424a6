//! The running service: everything that outlives a request.

use std::ops::Deref;
use std::sync::Arc;
use std::time::Duration;

use crate::captcha::{CaptchaConfig, Turnstile};
use crate::clock::{Clock, Timestamp};
use crate::database::{Database, Location, Sql};
use crate::geo::{Anonymisers, AnonymityConfig, Geo, GeoConfig};
use crate::mail::{self, MailConfig, Mailer};
use crate::password::{Hasher, HashingConfig, Pool};
use crate::policy::Policy;
use crate::random::Random;
use crate::secret::{Keyring, MasterKey};
use crate::session::SessionChecks;
use crate::telemetry::Metrics;
use crate::tenant::{self, Directory, FirstSite};
use crate::token::{GivenKeys, KeySet, Verified};
use crate::{Error, Result};

/// How long a change made on another node can take to show on this one.
const RELOAD_EVERY: Duration = Duration::from_secs(5);
const READY_WITHIN: Duration = Duration::from_secs(2);

pub struct Config {
    pub database: Location,
    pub master_key: MasterKey,
    pub signing_keys: Option<GivenKeys>,
    pub first_site: FirstSite,
    pub policy: Policy,
    pub hashing: HashingConfig,
    pub mail: MailConfig,
    pub geo: GeoConfig,
    pub anonymity: AnonymityConfig,
    pub captcha: CaptchaConfig,
    /// How long work is made to take when its time must not tell whether an address is known.
    pub even_time: Duration,
    pub clock: Arc<dyn Clock>,
    pub random: Arc<dyn Random>,
}

/// Why the service cannot start.
#[derive(Debug)]
pub enum OpenError {
    Database(String),
    /// The database was set up with another master key.
    WrongKey,
    /// Another site already has the first site's URL.
    UrlTaken,
    /// The first site and this one, of another tenant, would see each other's cookies.
    SharesCookiesWith(String),
    /// A command found a database on which no server has run.
    NeverServed,
    /// No URL is set, but the first site has this public one.
    UrlMissing(String),
    Mail(String),
    /// A file of VPN or Tor addresses cannot be used.
    Anonymity(String),
}

impl From<Error> for OpenError {
    fn from(error: Error) -> Self {
        Self::Database(error.to_string())
    }
}

/// A handle on the service; cheap to clone.
#[derive(Clone)]
pub struct Core(Arc<Parts>);

pub struct Parts {
    pub(crate) database: Database,
    pub(crate) keys: Keyring,
    pub(crate) key_set: KeySet,
    pub(crate) verified_tokens: Verified,
    pub(crate) session_checks: Arc<SessionChecks>,
    pub(crate) hasher: Hasher,
    pub(crate) mailer: Mailer,
    pub(crate) directory: Directory,
    pub(crate) geo: Geo,
    pub(crate) anonymisers: Arc<Anonymisers>,
    pub(crate) turnstile: Turnstile,
    /// For the strength meter, apart from hashing so that it cannot hold up a sign-in.
    pub(crate) estimator: Pool,
    pub(crate) metrics: Metrics,
    even_time: Duration,
    clock: Arc<dyn Clock>,
    random: Arc<dyn Random>,
}

impl Deref for Core {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl Core {
    /// Migrates the database and fills in what a first start or an upgrade needs.
    pub async fn open(config: Config) -> Result<Self, OpenError> {
        let database = Database::open(&config.database).await.map_err(OpenError::Database)?;
        let now = config.clock.now();
        let keys = Keyring::open(&database, &config.master_key, config.random.clone(), now).await?;
        let hasher = Hasher::new(config.hashing, config.random.clone());
        let core = Self(Arc::new(Parts {
            database,
            keys,
            key_set: KeySet::new(config.signing_keys),
            verified_tokens: Verified::default(),
            session_checks: SessionChecks::new(),
            metrics: Metrics::new(hasher.pool.refused.clone()),
            hasher,
            mailer: Mailer::new(config.mail).map_err(OpenError::Mail)?,
            directory: Directory::new(config.policy),
            anonymisers: Anonymisers::open(config.anonymity, config.geo.scratch.clone())
                .map_err(OpenError::Anonymity)?,
            geo: Geo::new(config.geo),
            turnstile: Turnstile::new(config.captcha),
            estimator: Pool::new(1, 16),
            even_time: config.even_time,
            clock: config.clock,
            random: config.random,
        }));
        tenant::set_up_first_site(&core, &config.first_site).await?;
        mail::install_defaults(&core).await?;
        core.reload().await?;
        for site in core.main_sites() {
            crate::account::search::index_the_rest(&crate::Call { site, ..core.console() }).await?;
        }
        core.geo.reload().await;
        Ok(core)
    }

    pub fn now(&self) -> Timestamp {
        self.clock.now()
    }

    pub fn random(&self) -> &dyn Random {
        &*self.random
    }

    pub fn keys(&self) -> &Keyring {
        &self.keys
    }

    /// Runs `work`, and returns no sooner than it would have if it had had the most to do.
    pub(crate) async fn evenly<T>(&self, work: impl Future<Output = T>) -> T {
        tokio::join!(biased; tokio::time::sleep(self.even_time), work).1
    }

    /// Fails unless the database answers.
    pub async fn check_ready(&self) -> Result<()> {
        let reader = &mut self.database.reader();
        let count = Sql::across_tenants("SELECT COUNT(*) FROM secret_keys").one::<(i64,)>(reader);
        let slow = |_| Error::Unavailable("the database does not answer".to_owned());
        tokio::time::timeout(READY_WITHIN, count).await.map_err(slow)?.map(drop)
    }

    /// Keeps what is held in memory up to date. Runs until dropped.
    pub async fn keep_fresh(&self) {
        loop {
            tokio::time::sleep(RELOAD_EVERY).await;
            if let Err(error) = self.reload().await {
                tracing::warn!(%error, "could not reload sites and signing keys");
            }
        }
    }

    pub(crate) async fn reload(&self) -> Result<()> {
        self.reload_sites().await?;
        self.reload_signing_keys().await
    }

    /// Waits for the database's connections to close.
    pub async fn close(&self) {
        self.database.close().await;
    }
}
