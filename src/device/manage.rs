//! What users see of their devices, and do with them.

use super::Trust;
use crate::account::Name;
use crate::audit::Action;
use crate::client::Whereabouts;
use crate::clock::Timestamp;
use crate::id::{DeviceId, SessionId};
use crate::language::Language;
use crate::session::Session;
use crate::{Call, Error, Result};

#[derive(Clone, Debug)]
pub struct Device {
    pub id: DeviceId,
    pub name: Option<Name>,
    pub whereabouts: Whereabouts,
    pub trusted: bool,
    pub is_current: bool,
    pub created_at: Timestamp,
    pub last_seen_at: Timestamp,
    /// The live ones, last seen first.
    pub sessions: Vec<DeviceSession>,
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
}

#[derive(sqlx::FromRow)]
struct Row {
    id: DeviceId,
    name: Option<Name>,
    #[sqlx(flatten)]
    whereabouts: Whereabouts,
    #[sqlx(flatten)]
    trust: Trust,
    created_at: Timestamp,
    last_seen_at: Timestamp,
}

/// The current device first, then the others, last seen first.
pub async fn list(call: &Call, session: &Session) -> Result<Vec<Device>> {
    let reader = &mut call.reader();
    let sessions: Vec<DeviceSession> = call
        .sql(
            "SELECT id, device_id, ip, user_agent, place, created_at, last_seen_at, expires_at
             FROM sessions
             WHERE tenant_id = $1 AND account_id = $2 AND ended_at IS NULL AND expires_at > $3
             ORDER BY last_seen_at DESC, id",
        )
        .bind(session.account.id)
        .bind(call.now())
        .all(reader)
        .await?;
    let rows: Vec<Row> = call
        .sql(
            "SELECT id, name, ip, user_agent, place, trusted_at, last_session_end, created_at,
                    last_seen_at
             FROM devices WHERE tenant_id = $1 AND account_id = $2
             ORDER BY id = $3 DESC, last_seen_at DESC, id",
        )
        .bind(session.account.id)
        .bind(session.device_id)
        .all(reader)
        .await?;
    let devices = rows.into_iter().map(|row| Device {
        id: row.id,
        name: row.name,
        whereabouts: row.whereabouts,
        trusted: row.trust.holds(call),
        is_current: row.id == session.device_id,
        created_at: row.created_at,
        last_seen_at: row.last_seen_at,
        sessions: sessions.iter().filter(|s| s.device_id == row.id).cloned().collect(),
    });
    Ok(devices.collect())
}

/// Forgets the device. Its sessions and its trust go with it.
pub async fn remove(call: &Call, session: &Session, device: DeviceId) -> Result<()> {
    let (mut tx, account) = session.begin(call).await?;
    let (user_agent,): (String,) = call
        .sql(
            "DELETE FROM devices WHERE tenant_id = $1 AND account_id = $2 AND id = $3
             RETURNING user_agent",
        )
        .bind(account.id)
        .bind(device)
        .optional(&mut tx)
        .await?
        .ok_or(Error::NotFound)?;
    let entry = Action::DeviceRemoved.by(account.id).on(device).detail("user_agent", user_agent);
    entry.write(call, &mut tx).await?;
    tx.commit().await
}
