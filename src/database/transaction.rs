use std::fmt::Display;
use std::ops::{Deref, DerefMut};
use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use sqlx::any::AnyRow;
use sqlx::{Any, AnyPool, Transaction};
use tokio::sync::watch;

use super::sql::Statement;
use super::{Database, Dialect, Query, Sql};
use crate::{Error, Result};

const ANSWER_WITHIN: Duration = Duration::from_secs(30);

/// A server that has frozen, or whose network has, never closes the connection.
async fn in_time<T>(work: impl Future<Output = sqlx::Result<T>>) -> Result<T> {
    let silent = |_| Error::Unavailable("the database does not answer".to_owned());
    Ok(tokio::time::timeout(ANSWER_WITHIN, work).await.map_err(silent)??)
}

/// Somewhere to read from: the pool, or a [`Tx`], which dereferences to this.
pub(crate) struct Reader(Source);

enum Source {
    Pool(AnyPool),
    Transaction(Transaction<'static, Any>),
}

impl Reader {
    pub(super) async fn rows(&mut self, statement: Statement) -> Result<Vec<AnyRow>> {
        Ok(match &mut self.0 {
            Source::Pool(pool) => in_time(statement.fetch_all(&*pool)).await?,
            Source::Transaction(tx) => in_time(statement.fetch_all(&mut **tx)).await?,
        })
    }
}

/// A write transaction. Dropping it rolls it back.
pub(crate) struct Tx {
    reader: Reader,
    dialect: Dialect,
    new_work: watch::Sender<()>,
    leaves_work: bool,
    counted: Vec<Counter>,
}

impl Database {
    pub fn reader(&self) -> Reader {
        Reader(Source::Pool(self.readers.clone()))
    }

    pub async fn begin(&self) -> Result<Tx> {
        let tx = match self.dialect {
            // A deferred transaction that reads first can fail when it comes to write.
            Dialect::Sqlite => self.writers.begin_with("BEGIN IMMEDIATE").await?,
            Dialect::Postgres => in_time(self.writers.begin()).await?,
        };
        Ok(Tx {
            reader: Reader(Source::Transaction(tx)),
            dialect: self.dialect,
            new_work: self.new_work.clone(),
            leaves_work: false,
            counted: Vec::new(),
        })
    }
}

impl Tx {
    /// Waits until no other transaction holds `subject`, and holds it until this one ends.
    pub async fn lock(&mut self, subject: impl Display) -> Result<()> {
        match self.dialect {
            // SQLite has one writer at a time.
            Dialect::Sqlite => Ok(()),
            Dialect::Postgres => {
                Sql::across_tenants("SELECT 1 FROM pg_advisory_xact_lock(hashtextextended($1, 0))")
                    .bind(subject.to_string())
                    .run(self)
                    .await
                    .map(drop)
            }
        }
    }

    /// Only under [`Self::lock_admin_changes`], or two of these could wait for each other.
    pub async fn lock_all(&mut self, subjects: &[impl Display]) -> Result<()> {
        if self.dialect == Dialect::Postgres && !subjects.is_empty() {
            let locks =
                Query::across_tenants("SELECT 1 FROM (SELECT ").each(subjects, |query, subject| {
                    query.with("pg_advisory_xact_lock(hashtextextended(?, 0))", subject.to_string())
                });
            locks.push(") AS locks").sql().run(self).await?;
        }
        Ok(())
    }

    /// Taken before any other lock, by whatever can take admin rights away.
    pub async fn lock_admin_changes(&mut self) -> Result<()> {
        self.lock("admin changes").await
    }

    /// Makes a `SELECT` take its rows for this transaction and pass over those that others took.
    pub fn claiming(&self, select: &'static str) -> Sql {
        match self.dialect {
            Dialect::Sqlite => Sql::across_tenants(select),
            Dialect::Postgres => {
                Sql::across_tenants(sqlx::AssertSqlSafe(format!("{select} FOR UPDATE SKIP LOCKED")))
            }
        }
    }

    pub fn wake_workers_on_commit(&mut self) {
        self.leaves_work = true;
    }

    pub fn count_on_commit(&mut self, counter: &Counter) {
        self.counted.push(counter.clone());
    }

    pub async fn commit(self) -> Result<()> {
        if let Source::Transaction(tx) = self.reader.0 {
            in_time(tx.commit()).await?;
        }
        for counter in self.counted {
            counter.inc();
        }
        if self.leaves_work {
            self.new_work.send_replace(());
        }
        Ok(())
    }

    /// Keeps what was written about a refusal, such as a counted guess, and then refuses.
    pub async fn commit_and_refuse<T>(self, refusal: Error) -> Result<T> {
        self.commit().await?;
        Err(refusal)
    }

    pub(super) async fn execute(&mut self, statement: Statement) -> Result<u64> {
        let done = match &mut self.reader.0 {
            Source::Pool(pool) => in_time(statement.execute(&*pool)).await?,
            Source::Transaction(tx) => in_time(statement.execute(&mut **tx)).await?,
        };
        Ok(done.rows_affected())
    }
}

impl Deref for Tx {
    type Target = Reader;

    fn deref(&self) -> &Reader {
        &self.reader
    }
}

impl DerefMut for Tx {
    fn deref_mut(&mut self) -> &mut Reader {
        &mut self.reader
    }
}
