//! A look at a database that neither creates nor migrates it.

use std::path::Path;

use sqlx::{AnyConnection, Connection};

use super::Location;
use super::connect::{MIGRATIONS, NEWER_VERSION, describe};
use crate::secret::MasterKey;

pub struct AsIs(pub(super) AnyConnection);

impl AsIs {
    pub async fn open(location: &Location) -> Result<Self, String> {
        if matches!(location, Location::Sqlite(file) if !file.is_file()) {
            return Err("there is no such file".to_owned());
        }
        location.connect().await.map(Self)
    }

    /// How many migrations the next start will run; `None` if none has ever run.
    pub async fn pending_migrations(&mut self) -> Result<Option<usize>, String> {
        let select = sqlx::query_scalar("SELECT version FROM _sqlx_migrations");
        let applied: Vec<i64> = match select.fetch_all(&mut self.0).await {
            Err(sqlx::Error::Database(error))
                if error.code().as_deref() == Some("42P01")
                    || error.message().contains("no such table") =>
            {
                return Ok(None);
            }
            other => other.map_err(describe)?,
        };
        if !applied.iter().all(|version| MIGRATIONS.version_exists(*version)) {
            return Err(NEWER_VERSION.to_owned());
        }
        Ok(Some(
            MIGRATIONS.iter().filter(|migration| !applied.contains(&migration.version)).count(),
        ))
    }

    /// `None` if no server has run on it, so that any key would do.
    pub async fn is_opened_by(&mut self, key: Option<&MasterKey>) -> Result<Option<bool>, String> {
        let select = sqlx::query_as("SELECT purpose, sealed FROM secret_keys");
        let sealed: Vec<(String, String)> =
            select.fetch_all(&mut self.0).await.map_err(describe)?;
        let opens = |(purpose, sealed): &(String, String)| {
            key.is_some_and(|key| key.opens(purpose, sealed))
        };
        Ok((!sealed.is_empty()).then(|| sealed.iter().all(opens)))
    }

    /// SQLite only. Reads every page.
    pub async fn check_integrity(&mut self) -> Result<(), String> {
        let verdict: String = sqlx::query_scalar("PRAGMA quick_check(1)")
            .fetch_one(&mut self.0)
            .await
            .map_err(describe)?;
        if verdict == "ok" { Ok(()) } else { Err(format!("it is damaged: {verdict}")) }
    }

    /// SQLite only. A copy of one moment, which holds up no writer.
    pub(crate) async fn snapshot(&mut self, to: &Path) -> Result<(), String> {
        let to = std::path::absolute(to).map_err(describe)?;
        let copy = sqlx::query("VACUUM INTO $1").bind(to.to_str().ok_or("the path is not UTF-8")?);
        copy.execute(&mut self.0).await.map(drop).map_err(describe)
    }

    pub async fn close(self) -> Result<(), String> {
        self.0.close().await.map_err(describe)
    }
}
