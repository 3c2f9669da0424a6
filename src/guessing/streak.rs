//! Wrong guesses in a row, stored.

use super::Counter;
use crate::address::Email;
use crate::clock::Timestamp;
use crate::database::{Reader, Tx};
use crate::secret::Hash;
use crate::{Call, Result};

pub(super) struct Streak<'a> {
    call: &'a Call,
    address: Hash,
    counter: Hash,
}

impl<'a> Streak<'a> {
    pub fn new(call: &'a Call, of: &str, counter: &Counter) -> Self {
        let address = address_hash(call, &counter.email);
        Self { call, address, counter: call.core.keys.hash(&["streak", of, &counter.to_string()]) }
    }

    pub async fn lock(&self, tx: &mut Tx) -> Result<()> {
        tx.lock(format!("{}{}", self.call.tenant(), self.counter)).await
    }

    /// How many, and when the last one was.
    pub async fn read(&self, from: &mut Reader) -> Result<(usize, Timestamp)> {
        let row: Option<(i64, Timestamp)> = self
            .call
            .sql("SELECT failures, last_at FROM streaks WHERE tenant_id = $1 AND address_hash = $2 AND counter_hash = $3")
            .bind(&self.address)
            .bind(&self.counter)
            .optional(from)
            .await?;
        Ok(row.map_or((0, self.call.now()), |(count, at)| {
            (count.try_into().unwrap_or(usize::MAX), at)
        }))
    }

    /// Returns how many there are now.
    pub async fn extend(&self, tx: &mut Tx) -> Result<usize> {
        let (failures,): (i64,) = self.call
            .sql(
                "INSERT INTO streaks AS old (tenant_id, address_hash, counter_hash, failures, last_at)
                 VALUES ($1, $2, $3, 1, $4)
                 ON CONFLICT (tenant_id, address_hash, counter_hash) DO UPDATE
                 SET failures = old.failures + 1, last_at = $4
                 RETURNING failures",
            )
            .bind(&self.address).bind(&self.counter).bind(self.call.now()).one(tx).await?;
        Ok(failures.try_into().unwrap_or(usize::MAX))
    }

    pub async fn end(&self, tx: &mut Tx) -> Result<()> {
        let delete =
            "DELETE FROM streaks WHERE tenant_id = $1 AND address_hash = $2 AND counter_hash = $3";
        self.call.sql(delete).bind(&self.address).bind(&self.counter).run(tx).await.map(drop)
    }
}

pub(super) async fn end_all(call: &Call, tx: &mut Tx, email: &Email) -> Result<bool> {
    let delete = call.sql("DELETE FROM streaks WHERE tenant_id = $1 AND address_hash = $2");
    Ok(delete.bind(address_hash(call, email)).run(tx).await? > 0)
}

fn address_hash(call: &Call, email: &Email) -> Hash {
    call.core.keys.hash(&["streak address", email.as_str()])
}
