//! Costly work off the async threads, a fixed number at a time, which caps its memory.

use std::sync::Arc;

use tokio::sync::Semaphore;

use crate::{Error, Result};

pub(crate) struct Pool {
    workers: Arc<Semaphore>,
    places: Semaphore,
}

impl Pool {
    /// When `queue` are waiting, one more is refused at once.
    pub fn new(workers: usize, queue: usize) -> Self {
        Self { workers: Arc::new(Semaphore::new(workers)), places: Semaphore::new(workers + queue) }
    }

    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let full =
            |_| Error::Unavailable("too many passwords are waiting to be checked".to_owned());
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
