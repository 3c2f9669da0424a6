//! The tokens whose signature this node has checked, since a client presents each many times.
//!
//! Only that arithmetic is spared. Key, claims and session are checked at every request.

use std::sync::{Mutex, MutexGuard, PoisonError};

use hashlink::LruCache;
use sha2::{Digest, Sha256};

use super::PublicKey;

/// About 5 MB when full.
const MOST: usize = 50_000;

pub(crate) struct Verified(Mutex<LruCache<[u8; 32], ()>>);

impl Default for Verified {
    fn default() -> Self {
        Self(Mutex::new(LruCache::new(MOST)))
    }
}

impl Verified {
    /// Whether `key` has signed `jwt`. Unless that is known, `check` is asked.
    pub(super) fn is_signed(
        &self,
        key: &PublicKey,
        jwt: &str,
        check: impl FnOnce() -> bool,
    ) -> bool {
        let digest = Sha256::new().chain_update(&key.x).chain_update(&key.y).chain_update(jwt);
        let digest = digest.finalize().into();
        if self.known().get(&digest).is_some() {
            return true;
        }
        let is_signed = check();
        if is_signed {
            self.known().insert(digest, ());
        }
        is_signed
    }

    fn known(&self) -> MutexGuard<'_, LruCache<[u8; 32], ()>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
