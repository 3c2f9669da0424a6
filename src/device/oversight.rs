//! A tenant's devices, as its admins see them.

use std::time::Duration;

use crate::Result;
use crate::access::{Permit, can};
use crate::account::Name;
use crate::client::Whereabouts;
use crate::clock::Timestamp;
use crate::id::{AccountId, DeviceId};
use crate::listing::{Filters, Listing, TimeCursor};

/// Twice the time by which "last seen" can lag.
pub const ONLINE_WITHIN: Duration = Duration::from_mins(10);

#[derive(Clone, sqlx::FromRow)]
pub struct Sighting {
    pub account_id: AccountId,
    pub device_id: DeviceId,
    pub name: Option<Name>,
    #[sqlx(flatten)]
    pub from: Whereabouts,
    /// When it was last seen, or blocked.
    pub at: Timestamp,
    row_id: String,
}

impl Sighting {
    fn cursor(&self) -> String {
        TimeCursor(self.at.millis(), &self.row_id).to_string()
    }
}

/// One for each session that was used lately, latest first.
pub async fn online(
    permit: &Permit<can::ViewSessions>,
    filters: &Filters,
) -> Result<Listing<Sighting>> {
    let call = &permit.call;
    let mut query = call
        .query(
            "SELECT s.account_id, s.device_id, d.name, s.ip, s.user_agent, s.place, s.last_seen_at AS at, s.id AS row_id
             FROM sessions s JOIN devices d ON d.tenant_id = s.tenant_id AND d.id = s.device_id
             WHERE s.tenant_id = $1 AND s.ended_at IS NULL AND s.last_seen_at > $2 AND s.expires_at + 0 > $3",
        )
        .bind(call.now() - ONLINE_WITHIN)
        .bind(call.now());
    if let Some(TimeCursor::<DeviceId>(at, id)) = filters.parsed("cursor")? {
        query = query.with(" AND (s.last_seen_at, s.id) < (?", at).with(", ?)", id);
    }
    filters
        .page(
            query.push(" ORDER BY s.last_seen_at DESC, s.id DESC"),
            &mut call.reader(),
            Sighting::cursor,
        )
        .await
}

pub async fn blocked(
    permit: &Permit<can::ViewSessions>,
    filters: &Filters,
) -> Result<Listing<Sighting>> {
    let mut query = permit.call.query(
        "SELECT account_id, id AS device_id, name, ip, user_agent, place, blocked_at AS at, id AS row_id
         FROM devices WHERE tenant_id = $1 AND blocked_at IS NOT NULL",
    );
    if let Some(TimeCursor::<DeviceId>(at, id)) = filters.parsed("cursor")? {
        query = query.with(" AND (blocked_at, id) < (?", at).with(", ?)", id);
    }
    filters
        .page(
            query.push(" ORDER BY blocked_at DESC, id DESC"),
            &mut permit.call.reader(),
            Sighting::cursor,
        )
        .await
}
