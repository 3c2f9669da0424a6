//! When the database is fetched and reloaded.

use std::time::Duration;

use super::{Geo, download};
use crate::Core;
use crate::clock::Timestamp;

const DAY: i64 = 24 * 3600;
/// 03:00 UTC, in seconds.
const DAILY_AT: i64 = 3 * 3600;
/// Hourly tries stay under MaxMind's 30 downloads a day.
const RETRY_AFTER: Duration = Duration::from_hours(1);
const STALE_AFTER: Duration = Duration::from_hours(30 * 24);

impl Geo {
    /// Returns false if a download failed.
    pub(super) async fn refresh(&self) -> bool {
        let fetched = match &self.config.url {
            Some(url) => {
                download::fetch_if_changed(&self.config, url, self.built_at().is_some()).await
            }
            None => Ok(()),
        };
        if let Err(error) = &fetched {
            tracing::warn!(%error, "could not download the GeoIP database (MAXMIND_URL)");
        }
        self.reload().await;
        fetched.is_ok()
    }
}

impl Core {
    /// Refreshes now and then daily. Runs until dropped.
    pub async fn keep_geo_fresh(&self) {
        loop {
            let succeeded = self.geo.refresh().await;
            if self.geo_is_stale() {
                tracing::warn!(
                    "the GeoIP database is over 30 days old; update it, or set MAXMIND_URL"
                );
            }
            tokio::time::sleep(pause(self.now(), succeeded)).await;
        }
    }

    pub fn geo_is_stale(&self) -> bool {
        self.geo_built_at().is_some_and(|built| self.now().since(built) >= STALE_AFTER)
    }
}

pub(super) fn pause(now: Timestamp, succeeded: bool) -> Duration {
    let since_last = (now.seconds() - DAILY_AT).rem_euclid(DAY);
    let until_next = Duration::from_secs((DAY - since_last).unsigned_abs());
    if succeeded { until_next } else { until_next.min(RETRY_AFTER) }
}
