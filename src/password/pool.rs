//! Costly work off the async threads, a fixed number at a time, which caps its memory.

use std::sync::Arc;

use prometheus_client::metrics::counter::Counter;
use tokio::sync::{Semaphore, SemaphorePermit};

use crate::{Error, Result};

pub(crate) struct Pool {
    workers: Arc<Semaphore>,
    places: Semaphore,
    queue: usize,
    all_places: usize,
    pub refused: Counter,
}

impl Pool {
    /// When `queue` are waiting, one more is refused at once.
    pub fn new(workers: usize, queue: usize) -> Self {
        Self {
            workers: Arc::new(Semaphore::new(workers)),
            places: Semaphore::new(workers + queue),
            queue,
            all_places: workers + queue,
            refused: Counter::default(),
        }
    }

    pub fn waiting(&self) -> usize {
        self.queue.saturating_sub(self.places.available_permits())
    }

    /// Running or waiting.
    pub fn under_way(&self) -> usize {
        self.all_places - self.places.available_permits()
    }

    /// Refuses now what [`Self::run`] would refuse later, after other work had been done for it.
    pub fn check_room(&self) -> Result<()> {
        self.place().map(drop)
    }

    fn place(&self) -> Result<SemaphorePermit<'_>> {
        self.places.try_acquire().map_err(|_| {
            self.refused.inc();
            Error::Unavailable("too many passwords are waiting to be checked".to_owned())
        })
    }

    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let _place = self.place()?;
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
