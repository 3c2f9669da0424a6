//! SQLite and PostgreSQL behind one interface. Every difference between them is in this folder.

mod as_is;
mod column;
mod connect;
mod copy;
mod gather;
mod query;
mod sql;
mod sqlite;
mod transaction;

use sqlx::AnyPool;
use tokio::sync::watch;

pub use as_is::AsIs;
pub(crate) use column::{Flag, Json, json_column, text_column};
pub use connect::Location;
pub use copy::copy;
pub(crate) use gather::{Found, Gatherer, MOST_GATHERED};
pub(crate) use query::Query;
pub(crate) use sql::Sql;
pub(crate) use transaction::{Reader, Tx};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dialect {
    Sqlite,
    Postgres,
}

pub(crate) struct Database {
    dialect: Dialect,
    readers: AnyPool,
    /// On SQLite a single connection, so that writers queue here instead of polling for its lock.
    writers: AnyPool,
    /// Signalled when a transaction that left work for the background has committed.
    new_work: watch::Sender<()>,
}

impl Database {
    pub fn watch_for_work(&self) -> watch::Receiver<()> {
        self.new_work.subscribe()
    }

    pub fn wake_workers(&self) {
        self.new_work.send_replace(());
    }

    /// For one batch of a long job. SQLite has one writer, and another process gets its turn only
    /// by trying while the lock is free, so the job rests for as long as it has worked.
    pub async fn leaving_room<T>(&self, batch: impl Future<Output = T>) -> T {
        let began = tokio::time::Instant::now();
        let outcome = batch.await;
        if self.dialect == Dialect::Sqlite {
            tokio::time::sleep(began.elapsed()).await;
        }
        outcome
    }

    /// After many new accounts. Until it looks by itself, PostgreSQL plans for tables of the old size.
    pub async fn update_statistics(&self) -> crate::Result<()> {
        if self.dialect == Dialect::Postgres {
            let mut tx = self.begin().await?;
            Sql::across_tenants("ANALYZE (SKIP_LOCKED) accounts, addresses, address_relations")
                .run(&mut tx)
                .await?;
            tx.commit().await?;
        }
        Ok(())
    }

    pub async fn close(&self) {
        self.readers.close().await;
        self.writers.close().await;
    }
}

pub async fn migrate(location: &Location) -> Result<(), String> {
    Database::open(location).await?.close().await;
    Ok(())
}
