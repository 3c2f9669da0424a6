use std::path::PathBuf;
use std::time::Duration;

use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::{AnyConnection, ConnectOptions, Connection};
use url::Url;

use super::{Database, Dialect};

static MIGRATIONS: Migrator = sqlx::migrate!();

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
        sqlx::any::install_default_drivers();
        let options = AnyConnectOptions::from_url(&location.url()?).map_err(describe)?;
        let options = options.disable_statement_logging();
        let dialect = match location {
            Location::Sqlite(_) => Dialect::Sqlite,
            Location::Postgres(_) => Dialect::Postgres,
        };

        // A pool would keep trying, and then report a time-out instead of the cause.
        let mut first = tokio::time::timeout(PATIENCE, options.connect())
            .await
            .map_err(|_| "it does not answer")?
            .map_err(describe)?;
        match dialect {
            Dialect::Sqlite => set_pragmas(&mut first).await.map_err(describe)?,
            Dialect::Postgres => check_postgres_version(&mut first).await?,
        }
        MIGRATIONS.run_direct(None, &mut first, false).await.map_err(describe_migration)?;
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

fn describe(error: impl std::fmt::Display) -> String {
    error.to_string()
}

fn describe_migration(error: MigrateError) -> String {
    match error {
        MigrateError::VersionMissing(_) => {
            "a newer version of Pforte has migrated it; run that version".to_owned()
        }
        other => other.to_string(),
    }
}
