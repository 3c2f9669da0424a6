//! An account's devices, each with its live sessions.

use super::Trust;
use crate::account::Name;
use crate::client::Whereabouts;
use crate::clock::Timestamp;
use crate::database::{Flag, Reader};
use crate::id::{AccountId, DeviceId, SessionId};
use crate::language::Language;
use crate::session::Session;
use crate::sign_in::Findings;
use crate::{Call, Result};

#[derive(Clone, Debug)]
pub struct Device {
    pub id: DeviceId,
    pub name: Option<Name>,
    pub whereabouts: Whereabouts,
    pub trusted: bool,
    /// Only while the tenant binds devices.
    pub bound: bool,
    pub blocked: Option<BlockedBy>,
    pub is_current: bool,
    pub created_at: Timestamp,
    pub last_seen_at: Timestamp,
    /// The live ones, last seen first.
    pub sessions: Vec<DeviceSession>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockedBy {
    Holder,
    Admin,
}

impl Device {
    pub fn label(&self, language: Language) -> String {
        match &self.name {
            Some(name) => name.as_str().to_owned(),
            None => self.whereabouts.user_agent.describe(language),
        }
    }
}

#[derive(Clone, Debug, sqlx::FromRow)]
pub struct DeviceSession {
    pub id: SessionId,
    pub device_id: DeviceId,
    #[sqlx(flatten)]
    pub whereabouts: Whereabouts,
    pub created_at: Timestamp,
    pub last_seen_at: Timestamp,
    pub expires_at: Timestamp,
    /// Of the sign-in that began it.
    #[sqlx(flatten)]
    pub findings: Findings,
}

#[derive(sqlx::FromRow)]
struct Row {
    id: DeviceId,
    name: Option<Name>,
    #[sqlx(flatten)]
    whereabouts: Whereabouts,
    #[sqlx(flatten)]
    trust: Trust,
    bound_at: Option<Timestamp>,
    blocked_at: Option<Timestamp>,
    #[sqlx(try_from = "Flag")]
    blocked_by_admin: bool,
    created_at: Timestamp,
    last_seen_at: Timestamp,
}

/// The current device first, then the others, last seen first.
pub async fn list(call: &Call, session: &Session) -> Result<Vec<Device>> {
    of_account(call, &mut call.reader(), session.account.id, Some(session.device_id)).await
}

pub(crate) async fn of_account(
    call: &Call,
    from: &mut Reader,
    account: AccountId,
    current: Option<DeviceId>,
) -> Result<Vec<Device>> {
    let sessions: Vec<DeviceSession> = call
        .sql(
            "SELECT s.id, s.device_id, s.ip, s.user_agent, s.place, s.created_at, s.last_seen_at,
                    s.expires_at, i.risk, i.challenge
             FROM sessions s LEFT JOIN sign_ins i ON i.tenant_id = s.tenant_id AND i.id = s.sign_in_id
             WHERE s.tenant_id = $1 AND s.account_id = $2 AND s.ended_at IS NULL AND s.expires_at > $3
             ORDER BY s.last_seen_at DESC, s.id",
        )
        .bind(account)
        .bind(call.now())
        .all(from)
        .await?;
    let rows: Vec<Row> = call
        .sql(
            "SELECT id, name, ip, user_agent, place, trusted_at, last_session_end, bound_at, blocked_at,
                    blocked_by_admin, created_at, last_seen_at
             FROM devices WHERE tenant_id = $1 AND account_id = $2
             ORDER BY id IS DISTINCT FROM $3, last_seen_at DESC, id",
        )
        .bind(account)
        .bind(current)
        .all(from)
        .await?;
    let devices = rows.into_iter().map(|row| Device {
        id: row.id,
        name: row.name,
        whereabouts: row.whereabouts,
        trusted: row.trust.holds(call),
        bound: row.bound_at.is_some() && call.policy().binding.enabled,
        blocked: row
            .blocked_at
            .map(|_| if row.blocked_by_admin { BlockedBy::Admin } else { BlockedBy::Holder }),
        is_current: Some(row.id) == current,
        created_at: row.created_at,
        last_seen_at: row.last_seen_at,
        sessions: sessions.iter().filter(|s| s.device_id == row.id).cloned().collect(),
    });
    Ok(devices.collect())
}
