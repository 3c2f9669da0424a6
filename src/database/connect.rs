use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::{AnyConnection, ConnectOptions, Connection};
use url::Url;

use super::{Database, Dialect};

pub(super) static MIGRATIONS: LazyLock<Migrator> = LazyLock::new(|| {
    let mut migrations = sqlx::migrate!();
    migrations.set_locking(false);
    migrations
});

pub(super) const NEWER_VERSION: &str =
    "a newer version of Pforte has migrated it; run that version";
const PATIENCE: Duration = Duration::from_secs(5);
const OLDEST_POSTGRES: i64 = 15;
const SQLITE_PRAGMAS: &str = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; \
    PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON";

#[derive(Clone)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(Url),
}

impl Location {
    fn options(&self) -> Result<AnyConnectOptions, String> {
        sqlx::any::install_default_drivers();
        super::sqlite::tune();
        Ok(AnyConnectOptions::from_url(&self.url()?).map_err(describe)?.disable_statement_logging())
    }

    /// A pool would keep trying, and then report a time-out instead of the cause.
    pub(super) async fn connect(&self) -> Result<AnyConnection, String> {
        let connected = tokio::time::timeout(PATIENCE, self.options()?.connect()).await;
        let mut connection = connected.map_err(|_| "it does not answer")?.map_err(describe)?;
        if let Self::Postgres(_) = self {
            check_postgres_version(&mut connection).await?;
        }
        Ok(connection)
    }

    fn url(&self) -> Result<Url, String> {
        match self {
            Self::Postgres(url) => Ok(url.clone()),
            Self::Sqlite(path) => {
                let file = std::path::absolute(path).ok().and_then(|p| Url::from_file_path(p).ok());
                let file = file.ok_or("the path is not usable")?;
                format!("sqlite://{}?mode=rwc", file.path()).parse().map_err(describe)
            }
        }
    }
}

/// Names the database without its password.
impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Sqlite(path) => write!(f, "SQLite in {}", path.display()),
            Self::Postgres(url) => {
                let host = url.host_str().unwrap_or("localhost");
                write!(f, "PostgreSQL at {host}:{}{}", url.port().unwrap_or(5432), url.path())
            }
        }
    }
}

impl Database {
    pub async fn open(location: &Location) -> Result<Self, String> {
        let options = location.options()?;
        let dialect = match location {
            Location::Sqlite(_) => Dialect::Sqlite,
            Location::Postgres(_) => Dialect::Postgres,
        };

        let mut first = location.connect().await?;
        if dialect == Dialect::Sqlite {
            set_pragmas(&mut first).await.map_err(describe)?;
        }
        migrate(&mut first, dialect).await.map_err(describe_migration)?;
        first.close().await.map_err(describe)?;

        let pool = AnyPoolOptions::new().acquire_timeout(PATIENCE).test_before_acquire(false);
        let (readers, writers) = match dialect {
            Dialect::Sqlite => {
                let pool = pool.after_connect(|connection, _| Box::pin(set_pragmas(connection)));
                let readers = pool.clone().max_connections(4).connect_lazy_with(options.clone());
                (readers, pool.max_connections(1).connect_lazy_with(options))
            }
            Dialect::Postgres => {
                let pool = pool.max_connections(16).before_acquire(|connection, state| {
                    // The server may have restarted meanwhile; a busy connection needs no check.
                    let rested = state.idle_for > Duration::from_secs(1);
                    Box::pin(async move { Ok(!rested || connection.ping().await.is_ok()) })
                });
                let pool = pool.connect_lazy_with(options);
                (pool.clone(), pool)
            }
        };
        Ok(Self { dialect, readers, writers, new_work: Default::default() })
    }
}

/// Nodes take turns. The lock ends with the transaction, since a pooler could strand a session's.
async fn migrate(connection: &mut AnyConnection, dialect: Dialect) -> Result<(), MigrateError> {
    let mut tx = match dialect {
        Dialect::Sqlite => connection.begin_with("BEGIN IMMEDIATE").await?,
        Dialect::Postgres => {
            connection
                .begin_with(
                    "BEGIN; SELECT pg_advisory_xact_lock(hashtextextended('migrations', 0))",
                )
                .await?
        }
    };
    MIGRATIONS.run_direct(None, &mut *tx, false).await?;
    Ok(tx.commit().await?)
}

async fn set_pragmas(connection: &mut AnyConnection) -> sqlx::Result<()> {
    sqlx::query(SQLITE_PRAGMAS).execute(connection).await.map(drop)
}

async fn check_postgres_version(connection: &mut AnyConnection) -> Result<(), String> {
    let major: i64 =
        sqlx::query_scalar("SELECT current_setting('server_version_num')::BIGINT / 10000")
            .fetch_one(connection)
            .await
            .map_err(describe)?;
    if major < OLDEST_POSTGRES {
        return Err(format!("it is version {major}, and {OLDEST_POSTGRES} or later is needed"));
    }
    Ok(())
}

pub(super) fn describe(error: impl std::fmt::Display) -> String {
    error.to_string()
}

fn describe_migration(error: MigrateError) -> String {
    match error {
        MigrateError::VersionMissing(_) => NEWER_VERSION.to_owned(),
        other => other.to_string(),
    }
}
