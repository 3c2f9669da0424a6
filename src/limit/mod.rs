//! Rate limits, counted in the database so that they are exact across nodes and restarts.

#[cfg(test)]
mod tests;

use std::fmt::Display;

use crate::clock::Timestamp;
use crate::database::{Reader, Tx};
use crate::policy::{Limit, Rate};
use crate::secret::Hash;
use crate::{Call, Error, Result};

/// One limit as it applies to one subject: an address, a network, a device.
pub(crate) struct Meter<'a> {
    call: &'a Call,
    windows: Vec<(Rate, Hash)>,
}

impl Call {
    pub(crate) fn meter(&self, limit: Limit, subject: impl Display) -> Meter<'_> {
        let (name, rates) = self.policy().limits.get(limit);
        let subject = subject.to_string();
        let key =
            |rate: &Rate| self.core.keys.hash(&[name, &rate.per.0.as_secs().to_string(), &subject]);
        Meter { call: self, windows: rates.iter().map(|rate| (*rate, key(rate))).collect() }
    }

    pub(crate) fn meter_per_ip(&self, limit: Limit) -> Meter<'_> {
        self.meter(limit, self.client.network())
    }
}

impl Meter<'_> {
    /// Refuses if the limit is used up. It takes no lock, so it only serves to spare costly work.
    pub async fn check(&self, from: &mut Reader) -> Result<()> {
        let now = self.call.now();
        let mut free_at = now;
        for (rate, key) in &self.windows {
            let full: Option<(Timestamp,)> = self
                .call
                .sql("SELECT resets_at FROM rate_limits WHERE tenant_id = $1 AND key_hash = $2 AND hits >= $3")
                .bind(key)
                .bind(i64::from(rate.max.get()))
                .optional(from)
                .await?;
            free_at = full.map_or(free_at, |(resets_at,)| free_at.max(resets_at));
        }
        if free_at > now {
            self.call.core.metrics.rate_limit_block.inc();
            return Err(Error::RateLimited { retry_after: free_at.since(now) });
        }
        Ok(())
    }

    /// Refuses if the limit is used up, and keeps others out of this meter until `tx` ends.
    ///
    /// Hold the meter before telling whether a guess was right: then parallel guesses get no more
    /// answers than guesses in a row, and right ones need not be counted.
    pub async fn hold(&self, tx: &mut Tx) -> Result<()> {
        self.lock(tx).await?;
        self.check(tx).await
    }

    pub async fn lock(&self, tx: &mut Tx) -> Result<()> {
        match self.windows.first() {
            Some((_, key)) => tx.lock(format!("{}{key}", self.call.tenant())).await,
            None => Ok(()),
        }
    }

    /// The count in the longest window.
    pub async fn used(&self, from: &mut Reader) -> Result<usize> {
        let Some((_, key)) = self.windows.iter().max_by_key(|(rate, _)| rate.per.0) else {
            return Ok(0);
        };
        let select = self.call.sql("SELECT hits FROM rate_limits WHERE tenant_id = $1 AND key_hash = $2 AND resets_at > $3");
        let hits: Option<(i64,)> = select.bind(key).bind(self.call.now()).optional(from).await?;
        Ok(hits.map_or(0, |(hits,)| hits.try_into().unwrap_or(usize::MAX)))
    }

    pub async fn clear(&self, tx: &mut Tx) -> Result<()> {
        for (_, key) in &self.windows {
            self.call
                .sql("DELETE FROM rate_limits WHERE tenant_id = $1 AND key_hash = $2")
                .bind(key)
                .run(tx)
                .await?;
        }
        Ok(())
    }

    /// Counts one use of a meter that is held.
    pub async fn count(&self, tx: &mut Tx) -> Result<()> {
        let now = self.call.now();
        for (rate, key) in &self.windows {
            self.call
                .sql(
                    "INSERT INTO rate_limits AS old (tenant_id, key_hash, hits, resets_at)
                     VALUES ($1, $2, 1, $4)
                     ON CONFLICT (tenant_id, key_hash) DO UPDATE SET
                        hits = CASE WHEN old.resets_at > $3 THEN old.hits + 1 ELSE 1 END,
                        resets_at = CASE WHEN old.resets_at > $3 THEN old.resets_at ELSE $4 END",
                )
                .bind(key)
                .bind(now)
                .bind(now + rate.per.0)
                .run(tx)
                .await?;
        }
        Ok(())
    }

    /// Counts one use, or refuses.
    pub async fn take(&self, tx: &mut Tx) -> Result<()> {
        self.hold(tx).await?;
        self.count(tx).await
    }

    /// Like [`Self::take`], for where a refusal must not show in the reply.
    pub async fn try_take(&self, tx: &mut Tx) -> Result<bool> {
        match self.take(tx).await {
            Ok(()) => Ok(true),
            Err(Error::RateLimited { .. }) => Ok(false),
            Err(other) => Err(other),
        }
    }

    /// Counts one use in a transaction of its own, ahead of work that must not run inside one.
    pub async fn take_now(&self) -> Result<()> {
        let mut tx = self.call.begin().await?;
        self.take(&mut tx).await?;
        tx.commit().await
    }
}
