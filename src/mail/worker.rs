//! The loops around preparation and dispatch. Any number of them can share a database.

use std::time::Duration;

use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use super::dispatch::{Progress, dispatch_one};
use super::prepare::prepare_one;
use crate::Core;
use crate::database::Sql;

/// For work that another process committed, or that has only now become due.
const POLL_EVERY: Duration = Duration::from_secs(10);
const LOOK_EVERY: Duration = Duration::from_millis(200);
const FIRST_PAUSE: Duration = Duration::from_millis(500);

impl Core {
    /// Prepares and sends mail until `stop`. A send that is under way is finished first.
    pub async fn work_on_mail(&self, stop: CancellationToken) {
        tokio::join!(prepare_all(self, &stop), dispatch_all(self, &stop));
    }

    /// For a process whose mail is all queued by others. It only reads, so it works on SQLite and
    /// through a connection pooler, where a notification would not. Runs until dropped.
    pub async fn keep_looking_for_mail(&self) {
        loop {
            tokio::time::sleep(LOOK_EVERY).await;
            let select = Sql::across_tenants(
                "SELECT id FROM mail_events WHERE state = 'waiting' AND due_at <= $1
                 UNION ALL SELECT id FROM mail_messages WHERE state = 'waiting' AND due_at <= $1 LIMIT 1",
            );
            // The loops' own polls report a database that is away.
            if let Ok(Some((_,))) =
                select.bind(self.now()).optional::<(String,)>(&mut self.database.reader()).await
            {
                self.database.wake_workers();
            }
        }
    }
}

async fn prepare_all(core: &Core, stop: &CancellationToken) {
    let mut new_work = core.database.watch_for_work();
    while !stop.is_cancelled() {
        match prepare_one(core).await {
            Ok(true) => continue,
            Ok(false) => {}
            Err(error) => tracing::error!(%error, "could not prepare mail"),
        }
        rest(&mut new_work, stop).await;
    }
}

async fn dispatch_all(core: &Core, stop: &CancellationToken) {
    let mut new_work = core.database.watch_for_work();
    let mut pause_while_down = None;
    while !stop.is_cancelled() {
        match dispatch_one(core).await {
            Ok(Progress::Handled) => pause_while_down = None,
            Ok(Progress::Idle) => rest(&mut new_work, stop).await,
            Ok(Progress::TransportDown(cause)) => {
                if pause_while_down.is_none() {
                    tracing::error!(cause, "the mail server is not available; mail waits for it");
                }
                let pause = pause_while_down.map_or(FIRST_PAUSE, |last| POLL_EVERY.min(last * 2));
                pause_while_down = Some(pause);
                stop.run_until_cancelled(tokio::time::sleep(pause)).await;
            }
            Err(error) => {
                tracing::error!(%error, "could not dispatch mail");
                rest(&mut new_work, stop).await;
            }
        }
    }
}

async fn rest(new_work: &mut watch::Receiver<()>, stop: &CancellationToken) {
    stop.run_until_cancelled(tokio::time::timeout(POLL_EVERY, new_work.changed())).await;
}

/// Does all that is due, as the loops would.
#[cfg(test)]
pub(crate) async fn drain(core: &Core) {
    while prepare_one(core).await.unwrap() {}
    while dispatch_one(core).await.unwrap() == Progress::Handled {}
}
