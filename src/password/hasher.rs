//! Hashing and verifying, on a pool of its own.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::kernel::Run;
use super::{Cost, Kernel, Password, PasswordHash, Pool};
use crate::Result;
use crate::random::Random;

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
        let workers = cores();
        Self { kernel: Kernel::default(), cost: Cost::default(), workers, queue: 32 * workers }
    }
}

pub(super) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
}

pub(crate) enum Verdict {
    Wrong,
    /// Holds a new hash if the stored one is not of today's cost.
    Right(Option<PasswordHash>),
}

pub(crate) struct Hasher {
    config: HashingConfig,
    cores: usize,
    pub pool: Pool,
    random: Arc<dyn Random>,
}

impl Hasher {
    pub fn new(config: HashingConfig, random: Arc<dyn Random>) -> Self {
        Self { config, cores: cores(), pool: Pool::new(config.workers, config.queue), random }
    }

    pub async fn hash(&self, password: &Password) -> Result<PasswordHash> {
        let (kernel, cost) = (self.kernel(), self.cost());
        let (password, salt) = (password.clone(), self.random.bytes::<SALT_BYTES>());
        self.pool.run(move || kernel.hash(&password, &salt, cost)).await
    }

    pub(super) fn cost(&self) -> Cost {
        self.config.cost
    }

    fn kernel(&self) -> Run {
        self.config.kernel.sharing(self.cores, self.config.workers.min(self.pool.under_way() + 1))
    }

    /// For a hash of another kind. Right or wrong, the usual work is done too.
    pub(super) async fn verify_by(
        &self,
        password: &Password,
        is_right: impl FnOnce() -> bool + Send + 'static,
    ) -> Result<Verdict> {
        let (kernel, cost) = (self.kernel(), self.cost());
        let (password, salt) = (password.clone(), self.random.bytes::<SALT_BYTES>());
        self.pool
            .run(move || {
                let renewed = kernel.hash(&password, &salt, cost)?;
                Ok(if is_right() { Verdict::Right(Some(renewed)) } else { Verdict::Wrong })
            })
            .await
    }

    /// With no stored hash it does the same work, so that timing does not tell who has an account.
    pub(super) async fn verify(
        &self,
        password: &Password,
        stored: Option<PasswordHash>,
    ) -> Result<Verdict> {
        let (kernel, cost) = (self.kernel(), self.cost());
        let (password, salt) = (password.clone(), self.random.bytes::<SALT_BYTES>());
        self.pool
            .run(move || {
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
}
