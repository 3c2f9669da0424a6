//! Hashing off the async threads, a fixed number at a time, which caps its memory.

use std::num::NonZeroUsize;
use std::sync::Arc;

use tokio::sync::Semaphore;

use super::{Cost, Kernel, Password, PasswordHash};
use crate::random::Random;
use crate::{Error, Result};

const SALT_BYTES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct HashingConfig {
    pub kernel: Kernel,
    pub cost: Cost,
    pub workers: usize,
    /// How many may wait for a worker. One more is refused at once.
    pub queue: usize,
}

impl Default for HashingConfig {
    fn default() -> Self {
        let workers = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self { kernel: Kernel::default(), cost: Cost::default(), workers, queue: 32 * workers }
    }
}

pub(crate) enum Verdict {
    Wrong,
    /// Holds a new hash if the stored one is not of today's cost.
    Right(Option<PasswordHash>),
}

pub(crate) struct Hasher {
    config: HashingConfig,
    workers: Arc<Semaphore>,
    places: Semaphore,
    random: Arc<dyn Random>,
}

impl Hasher {
    pub fn new(config: HashingConfig, random: Arc<dyn Random>) -> Self {
        let workers = Arc::new(Semaphore::new(config.workers));
        Self { config, workers, places: Semaphore::new(config.workers + config.queue), random }
    }

    pub async fn hash(&self, password: &Password) -> Result<PasswordHash> {
        let HashingConfig { kernel, cost, .. } = self.config;
        let (password, salt) = (password.clone(), self.random.bytes::<SALT_BYTES>());
        self.run(move || kernel.hash(&password, &salt, cost)).await
    }

    /// With no stored hash it does the same work, so that timing does not tell who has an account.
    pub async fn verify(
        &self,
        password: &Password,
        stored: Option<PasswordHash>,
    ) -> Result<Verdict> {
        let HashingConfig { kernel, cost, .. } = self.config;
        let (password, salt) = (password.clone(), self.random.bytes::<SALT_BYTES>());
        self.run(move || {
            let Some(stored) = stored else {
                return kernel.hash(&password, &salt, cost).map(|_| Verdict::Wrong);
            };
            if kernel.verify(&password, &stored)? {
                let outdated = stored.argon2id_cost() != Some(cost);
                return Ok(Verdict::Right(
                    outdated.then(|| kernel.hash(&password, &salt, cost)).transpose()?,
                ));
            }
            // A cheaper old hash would answer sooner than an unknown address.
            if let Some(rest) = cost.beyond(stored.argon2id_cost()) {
                kernel.hash(&password, &salt, rest)?;
            }
            Ok(Verdict::Wrong)
        })
        .await
    }

    pub(super) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let full = |_| Error::Unavailable("the hashing queue is full".to_owned());
        let _place = self.places.try_acquire().map_err(full)?;
        let worker = self.workers.clone().acquire_owned().await.map_err(Error::internal)?;
        tokio::task::spawn_blocking(move || {
            // Held here, so that it stays taken even if the caller has gone away.
            let _worker = worker;
            work()
        })
        .await
        .map_err(Error::internal)?
    }
}
