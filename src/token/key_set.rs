//! Which key signs, and which are published.
//!
//! There is always a next key, published from the day its predecessor takes over. So whoever
//! caches the key set already has the new key when it rolls, on schedule or by hand.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use arc_swap::ArcSwap;

use super::{PublicKey, SigningKey};
use crate::clock::Timestamp;
use crate::database::{Reader, Sql, Tx};
use crate::secret::Sealed;
use crate::{Core, Error, Result};

/// Keys from the settings. With these, nothing rolls by itself.
#[derive(Clone)]
pub struct GivenKeys {
    pub current: SigningKey,
    /// Published and accepted, but not signed with.
    pub next: Option<PublicKey>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rotation {
    /// The next key takes over, and tokens signed so far stay good.
    KeepOld,
    /// For keys that may have leaked: all are replaced, and their tokens refused.
    DiscardOld,
}

pub(crate) struct KeySet {
    given: Option<GivenKeys>,
    /// As last read from the database, oldest first.
    stored: ArcSwap<Vec<Stored>>,
    /// The second in which an unknown key last caused a reload.
    last_miss: AtomicI64,
}

#[derive(sqlx::FromRow)]
struct Stored {
    generation: i64,
    public_key: PublicKey,
    private_sealed: Sealed,
    signs_from: Timestamp,
}

impl KeySet {
    pub fn new(given: Option<GivenKeys>) -> Self {
        Self { given, stored: ArcSwap::default(), last_miss: AtomicI64::default() }
    }
}

impl Core {
    /// The keys for `/.well-known/jwks.json`. While the database is away, the last ones known.
    pub async fn published_keys(&self) -> Vec<PublicKey> {
        if let Err(error) = self.reload_signing_keys().await {
            tracing::warn!(%error, "could not reload the signing keys");
        }
        self.known_keys()
    }

    /// Returns the key that signs from now on.
    pub async fn rotate_signing_key(&self, rotation: Rotation) -> Result<PublicKey> {
        let mut tx = self.lock_signing_keys().await?;
        match rotation {
            Rotation::DiscardOld => Sql::across_tenants("DELETE FROM signing_keys"),
            Rotation::KeepOld => {
                Sql::across_tenants("UPDATE signing_keys SET signs_from = $1 WHERE signs_from > $1")
                    .bind(self.now())
            }
        }
        .run(&mut tx)
        .await?;
        self.roll(tx).await?;
        Ok(self.signing_key().await?.public)
    }

    pub(super) async fn signing_key(&self) -> Result<SigningKey> {
        if let Some(given) = &self.key_set.given {
            return Ok(given.current.clone());
        }
        self.reload_signing_keys().await?;
        let stored = self.key_set.stored.load();
        // The first also serves a node whose clock is behind that of the one that made it.
        let current = stored.iter().rfind(|key| key.signs_from <= self.now()).or(stored.first());
        let current = current.ok_or_else(|| Error::internal("there is no signing key"))?;
        let pkcs8 = self.keys.unseal(&context(&current.public_key), &current.private_sealed);
        let restart =
            || Error::Unavailable("the encryption key was rotated; restart this node".to_owned());
        Ok(SigningKey { public: current.public_key.clone(), pkcs8: pkcs8.ok_or_else(restart)? })
    }

    /// Costs a query only for a key that this node has not seen, and at most one a second.
    pub(super) async fn verifying_key(&self, kid: &str) -> Option<PublicKey> {
        let find = |keys: Vec<PublicKey>| keys.into_iter().find(|key| key.kid == kid);
        let second = self.now().seconds();
        match find(self.known_keys()) {
            None if self.key_set.last_miss.swap(second, Ordering::Relaxed) != second => {
                find(self.published_keys().await)
            }
            found => found,
        }
    }

    /// Reads the stored keys, and rolls them if the next one has taken over.
    pub(crate) async fn reload_signing_keys(&self) -> Result<()> {
        if self.key_set.given.is_some() {
            return Ok(());
        }
        let stored = load(&mut self.database.reader()).await?;
        if stored.last().is_none_or(|last| last.signs_from <= self.now()) {
            return self.roll(self.lock_signing_keys().await?).await;
        }
        self.key_set.stored.store(Arc::new(stored));
        Ok(())
    }

    fn known_keys(&self) -> Vec<PublicKey> {
        if let Some(given) = &self.key_set.given {
            return [&given.current.public].into_iter().chain(&given.next).cloned().collect();
        }
        let stored = self.key_set.stored.load();
        stored[self.withdrawn(&stored)..].iter().map(|key| key.public_key.clone()).collect()
    }

    /// How many of the oldest keys have been out of use for longer than they stay published.
    fn withdrawn(&self, stored: &[Stored]) -> usize {
        let overlap = self.default_policy().lifetimes.retired_signing_key.0;
        stored
            .iter()
            .skip(1)
            .take_while(|successor| successor.signs_from + overlap <= self.now())
            .count()
    }

    async fn lock_signing_keys(&self) -> Result<Tx> {
        let mut tx = self.database.begin().await?;
        tx.lock("signing keys").await?;
        Ok(tx)
    }

    /// Adds keys until one lies ahead, forgets those withdrawn, and commits.
    async fn roll(&self, mut tx: Tx) -> Result<()> {
        let (now, lifetimes) = (self.now(), &self.default_policy().lifetimes);
        let mut stored = load(&mut tx).await?;
        while stored.last().is_none_or(|last| last.signs_from <= now) {
            // After a long pause, too, a key is published before it signs.
            let earliest = now + lifetimes.retired_signing_key.0.min(lifetimes.signing_key.0);
            let due = |last: &Stored| (last.signs_from + lifetimes.signing_key.0).max(earliest);
            let key = SigningKey::generate()?;
            Sql::across_tenants(
                "INSERT INTO signing_keys (generation, public_key, private_sealed, signs_from)
                 VALUES ($1, $2, $3, $4)",
            )
            .bind(stored.last().map_or(1, |last| last.generation + 1))
            .bind(&key.public)
            .bind(self.keys.seal(&context(&key.public), &key.pkcs8)?)
            .bind(stored.last().map_or(now, due))
            .run(&mut tx)
            .await?;
            stored = load(&mut tx).await?;
        }
        Sql::across_tenants("DELETE FROM signing_keys WHERE generation < $1")
            .bind(stored[self.withdrawn(&stored)].generation)
            .run(&mut tx)
            .await?;
        tx.commit().await?;
        self.key_set.stored.store(Arc::new(stored));
        Ok(())
    }
}

async fn load(from: &mut Reader) -> Result<Vec<Stored>> {
    Sql::across_tenants("SELECT generation, public_key, private_sealed, signs_from FROM signing_keys ORDER BY generation")
        .all(from)
        .await
}

fn context(key: &PublicKey) -> String {
    format!("signing key {}", key.kid)
}
