//! The check that runs on every request: one query, and rarely a write.

use std::time::Duration;

use super::{CookieSecret, Session};
use crate::account::store::select_account;
use crate::database::{Reader, Sql};
use crate::id::SessionId;
use crate::{Call, Result};

/// How far "last seen" may lag.
const TOUCH_EVERY: Duration = Duration::from_mins(5);

macro_rules! select_live_session {
    ($condition:literal) => {
        concat!(
            select_account!(
                ", s.id AS session_id, s.device_id, s.proofs, s.expires_at, s.last_seen_at",
                "JOIN sessions s ON s.tenant_id = a.tenant_id AND s.account_id = a.id
                 JOIN devices d ON d.tenant_id = s.tenant_id AND d.id = s.device_id
                 WHERE s.tenant_id = $1 AND s.ended_at IS NULL AND d.blocked_at IS NULL AND "
            ),
            $condition
        )
    };
}

pub async fn by_cookie(call: &Call, cookie: CookieSecret) -> Result<Option<Session>> {
    let sql = call.sql(select_live_session!("s.cookie_hash = $2")).bind(cookie.hash());
    let session = admitted(call, &mut call.reader(), sql).await?;
    if let Some(session) = &session {
        touch_if_due(call, session).await;
    }
    Ok(session)
}

pub(super) async fn by_id(
    call: &Call,
    from: &mut Reader,
    id: SessionId,
) -> Result<Option<Session>> {
    admitted(call, from, call.sql(select_live_session!("s.id = $2")).bind(id)).await
}

async fn admitted(call: &Call, from: &mut Reader, sql: Sql) -> Result<Option<Session>> {
    let now = call.now();
    let session: Option<Session> = sql.optional(from).await?;
    Ok(session.filter(|session| session.expires_at > now && session.account.admit(now).is_ok()))
}

async fn touch_if_due(call: &Call, session: &Session) {
    if call.now().since(session.last_seen_at) < TOUCH_EVERY {
        return;
    }
    // The session is good either way; a full disk should not sign everybody out.
    if let Err(error) = touch(call, session).await {
        tracing::warn!(%error, "could not note when a session was last seen");
    }
}

async fn touch(call: &Call, session: &Session) -> Result<()> {
    let whereabouts = call.whereabouts();
    let (mut tx, _) = session.begin(call).await?;
    for (update, id) in [
        (
            "UPDATE sessions SET last_seen_at = $3, ip = $4, user_agent = $5, place = $6
             WHERE tenant_id = $1 AND id = $2",
            session.id.to_string(),
        ),
        (
            "UPDATE devices SET last_seen_at = $3, ip = $4, user_agent = $5, place = $6
             WHERE tenant_id = $1 AND id = $2",
            session.device_id.to_string(),
        ),
    ] {
        call.sql(update)
            .bind(id)
            .bind(call.now())
            .bind(&whereabouts.ip)
            .bind(&whereabouts.user_agent)
            .bind(&whereabouts.place)
            .run(&mut tx)
            .await?;
    }
    tx.commit().await
}
