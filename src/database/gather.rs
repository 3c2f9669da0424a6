//! Look-ups that arrive together share one query, since starting one costs more than its rows.
//!
//! Nothing is cached: a look-up is answered only by a query that began after it was asked for.

use std::collections::HashMap;
use std::hash::Hash;
use std::mem::take;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Semaphore, oneshot};

use crate::{Error, Result};

/// With more, PostgreSQL would rather scan a small table than use its index.
pub(crate) const MOST_GATHERED: usize = 16;
/// How long a query waits for its turn, so that a stuck one does not hold up the rest.
const TURN_WITHIN: Duration = Duration::from_millis(5);

/// What a query found for each of its keys, in their order.
pub(crate) type Found<Row> = Vec<Result<Option<Row>>>;

/// Only look-ups of the same `Kind` share a query.
pub(crate) struct Gatherer<Kind, Row> {
    /// A line leaves when it is full, or else when its first has got a turn.
    waiting: Mutex<HashMap<Kind, Vec<Waiter<Row>>>>,
    turns: Semaphore,
}

struct Waiter<Row> {
    key: String,
    reply: oneshot::Sender<Result<Option<Row>>>,
}

impl<Kind: Copy + Eq + Hash + Send + 'static, Row: Send + 'static> Gatherer<Kind, Row> {
    pub fn new() -> Arc<Self> {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Arc::new(Self { waiting: Mutex::default(), turns: Semaphore::new(cores.div_ceil(2)) })
    }

    /// `query` may be run for the keys of others, or not at all.
    pub fn look_up<Answer: Future<Output = Result<Found<Row>>> + Send + 'static>(
        self: &Arc<Self>,
        kind: Kind,
        key: String,
        query: impl FnOnce(Vec<String>) -> Answer + Send + 'static,
    ) -> impl Future<Output = Result<Option<Row>>> {
        let (reply, replied) = oneshot::channel();
        let mut waiting = self.waiting();
        let line = waiting.entry(kind).or_default();
        line.push(Waiter { key, reply });
        // In tasks of their own, since the others still want their rows if this caller goes away.
        if line.len() == MOST_GATHERED {
            tokio::spawn(answer(take(line), query));
        } else if line.len() == 1 {
            let gatherer = self.clone();
            tokio::spawn(async move {
                let _turn = tokio::time::timeout(TURN_WITHIN, gatherer.turns.acquire()).await;
                // Lets the requests that have already arrived get in line.
                tokio::task::yield_now().await;
                let line = gatherer.waiting().remove(&kind).unwrap_or_default();
                answer(line, query).await;
            });
        }
        async { replied.await.map_err(Error::internal)? }
    }

    fn waiting(&self) -> MutexGuard<'_, HashMap<Kind, Vec<Waiter<Row>>>> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

async fn answer<Row, Answer: Future<Output = Result<Found<Row>>>>(
    line: Vec<Waiter<Row>>,
    query: impl FnOnce(Vec<String>) -> Answer,
) {
    // It may have filled up and left meanwhile.
    if line.is_empty() {
        return;
    }
    let (keys, replies): (_, Vec<_>) =
        line.into_iter().map(|Waiter { key, reply }| (key, reply)).unzip();
    let found = query(keys).await;
    let found = found.unwrap_or_else(|error| replies.iter().map(|_| Err(error.clone())).collect());
    for (reply, row) in replies.into_iter().zip(found) {
        // Its caller may have gone away.
        let _ = reply.send(row);
    }
}

#[cfg(test)]
mod tests {
    use tokio::task::JoinSet;

    use super::*;

    async fn echo(keys: Vec<String>) -> Result<Found<(String, usize)>> {
        Ok(keys.iter().map(|key| Ok(Some((key.clone(), keys.len())))).collect())
    }

    #[tokio::test]
    async fn look_ups_of_a_kind_share_queries_and_each_gets_its_own_row() {
        let (gatherer, mut asking) = (Gatherer::new(), JoinSet::new());
        for number in 0..40 {
            let (gatherer, kind) = (gatherer.clone(), number % 2);
            asking.spawn(async move {
                let query = move |keys: Vec<String>| {
                    assert!(keys.iter().all(|key| key.starts_with(&format!("{kind}:"))));
                    echo(keys)
                };
                let key = format!("{kind}:{number}");
                let (found, shared_by) =
                    gatherer.look_up(kind, key.clone(), query).await.unwrap().unwrap();
                assert_eq!(found, key);
                shared_by
            });
        }
        let mut sizes = asking.join_all().await;
        sizes.sort_unstable();
        assert_eq!(sizes, [vec![4; 8], vec![16; 32]].concat());
    }

    #[tokio::test]
    async fn a_look_up_neither_joins_nor_waits_for_a_query_that_has_begun() {
        let gatherer = Gatherer::new();
        let (begin, begun) = oneshot::channel();
        let stuck = gatherer.look_up((), "key".to_owned(), |_| {
            begin.send(()).unwrap();
            std::future::pending()
        });
        let later = async {
            begun.await.unwrap();
            gatherer.look_up((), "key".to_owned(), echo).await
        };
        tokio::select! {
            _ = stuck => panic!("it was answered by another query"),
            found = later => assert_eq!(found, Ok(Some(("key".to_owned(), 1)))),
        }
    }

    #[tokio::test]
    async fn a_failure_reaches_all_who_shared_the_query_even_if_the_first_has_left() {
        let gatherer = Gatherer::<(), ()>::new();
        let away = || Error::Unavailable("away".to_owned());
        let ask = || gatherer.look_up((), String::new(), move |_| async move { Err(away()) });
        tokio::select! { biased; _ = ask() => panic!("too soon"), () = async {} => {} }
        assert_eq!(tokio::join!(ask(), ask()), (Err(away()), Err(away())));
    }
}
