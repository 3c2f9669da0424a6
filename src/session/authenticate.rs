//! The check that runs on every request: one query, and rarely a write.

use std::time::Duration;

use super::look_up::{self, By};
use super::{CookieSecret, Session};
use crate::database::Tx;
use crate::id::SessionId;
use crate::secret::{Hash, Token};
use crate::{Call, Error, Result};

/// How far "last seen" may lag.
const TOUCH_EVERY: Duration = Duration::from_mins(5);

pub async fn by_cookie(call: &Call, cookie: CookieSecret) -> Result<Option<Session>> {
    if_usable(check(call, By::CookieHash, cookie.hash()).await)
}

/// For forward auth alone: guarded apps see this token, so it must open nothing else.
pub async fn by_guard_token(call: &Call, token: &Token) -> Result<Option<Session>> {
    if_usable(check(call, By::GuardHash, token.hash()).await)
}

/// For a caller who has proven that the session is theirs, and may learn why it is refused.
///
/// It does not count as seeing the user: an access token is often presented by a backend.
pub(crate) async fn by_id(call: &Call, id: SessionId) -> Result<Session> {
    admitted(call, look_up::with_others(call, By::Id, id.to_string()).await?)
}

/// Like [`by_id`], as a transaction sees it.
pub(crate) async fn live(call: &Call, tx: &mut Tx, id: SessionId) -> Result<Session> {
    admitted(call, look_up::alone(call, tx, By::Id, id.to_string()).await?)
}

fn if_usable(checked: Result<Session>) -> Result<Option<Session>> {
    match checked {
        Err(error) if error.is_ours() => Err(error),
        other => Ok(other.ok()),
    }
}

async fn check(call: &Call, by: By, hash: Hash) -> Result<Session> {
    let session = admitted(call, look_up::with_others(call, by, hash.to_string()).await?)?;
    // The session is good either way; a full disk should not sign everybody out.
    if is_due(call, &session)
        && let Err(error) = touch(call, &session).await
    {
        tracing::warn!(%error, "could not note when a session was last seen");
    }
    Ok(session)
}

fn admitted(call: &Call, session: Option<Session>) -> Result<Session> {
    let now = call.now();
    let session =
        session.filter(|session| session.expires_at > now).ok_or(Error::SessionRevoked)?;
    session.account.admit(now)?;
    Ok(session)
}

fn is_due(call: &Call, session: &Session) -> bool {
    call.now().since(session.last_seen_at) >= TOUCH_EVERY
}

async fn touch(call: &Call, session: &Session) -> Result<()> {
    let mut tx = call.begin().await?;
    tx.lock(session.account.id).await?;
    // A page's requests come in a burst, and the first does it for all.
    let session = live(call, &mut tx, session.id).await?;
    if is_due(call, &session) {
        note_seen(call, &mut tx, &session).await?;
    }
    tx.commit().await
}

/// The account must be locked.
pub(crate) async fn note_seen(call: &Call, tx: &mut Tx, session: &Session) -> Result<()> {
    let whereabouts = call.whereabouts();
    for (update, id) in [
        (
            "UPDATE sessions SET last_seen_at = $3, ip = $4, place = $5 WHERE tenant_id = $1 AND id = $2",
            session.id.to_string(),
        ),
        (
            "UPDATE devices SET last_seen_at = $3, ip = $4, place = $5 WHERE tenant_id = $1 AND id = $2",
            session.device_id.to_string(),
        ),
    ] {
        call.sql(update)
            .bind(id)
            .bind(call.now())
            .bind(&whereabouts.ip)
            .bind(&whereabouts.place)
            .run(tx)
            .await?;
    }
    Ok(())
}
