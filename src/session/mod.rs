//! Sessions: one table, read on every request, so that ending one takes effect at once.

mod authenticate;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use authenticate::by_cookie;

use crate::account::{self, Account};
use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::id::{AccountId, DeviceId, SessionId};
use crate::secret::{Hash, Token};
use crate::sign_in::{Passage, Proofs};
use crate::{Call, Error, Result, device};

/// The secret in a session cookie. Only its hash is stored.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct CookieSecret(pub [u8; 16]);

impl CookieSecret {
    fn hash(&self) -> Hash {
        Hash::of_random(&self.0)
    }
}

impl std::fmt::Debug for CookieSecret {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("CookieSecret(..)")
    }
}

/// What a client is handed when its sign-in is done.
#[derive(Debug)]
pub struct Grant {
    pub session_id: SessionId,
    pub cookie: CookieSecret,
    pub device_token: Token,
    pub expires_at: Timestamp,
}

/// A session that was live, with an account that was admitted, when the request arrived.
#[derive(Clone, Debug, Serialize, Deserialize, sqlx::FromRow)]
pub struct Session {
    #[sqlx(rename = "session_id")]
    pub id: SessionId,
    pub device_id: DeviceId,
    pub proofs: Proofs,
    pub expires_at: Timestamp,
    last_seen_at: Timestamp,
    #[sqlx(flatten)]
    pub account: Account,
}

impl Session {
    /// Begins a change in this session's name. It looks again under the account's lock, so a
    /// request in flight cannot outlive its session.
    pub(crate) async fn begin(&self, call: &Call) -> Result<(Tx, Account)> {
        let mut tx = call.begin().await?;
        tx.lock(self.account.id).await?;
        let current = authenticate::by_id(call, &mut tx, self.id).await?;
        Ok((tx, current.ok_or(Error::Unauthenticated)?.account))
    }
}

pub(crate) async fn create(
    call: &Call,
    tx: &mut Tx,
    passage: Passage,
    account: AccountId,
    device: DeviceId,
    device_token: Token,
) -> Result<Grant> {
    let grant = Grant {
        session_id: call.core.new_id(),
        cookie: CookieSecret(call.core.random().bytes()),
        device_token,
        expires_at: call.now() + passage.length,
    };
    let whereabouts = call.whereabouts();
    call.sql(
        "INSERT INTO sessions (tenant_id, id, account_id, device_id, site_id, cookie_hash, proofs,
                               ip, user_agent, place, expires_at, created_at, last_seen_at,
                               password_typed_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $12, $13)",
    )
    .bind(grant.session_id)
    .bind(account)
    .bind(device)
    .bind(call.site.id)
    .bind(grant.cookie.hash())
    .bind(passage.proofs)
    .bind(whereabouts.ip)
    .bind(whereabouts.user_agent)
    .bind(whereabouts.place)
    .bind(grant.expires_at)
    .bind(call.now())
    .bind(passage.password_typed_at)
    .run(tx)
    .await?;
    device::note_session_change(call, tx, device).await?;
    Ok(grant)
}

/// Ends the session that this cookie holds, if any, whatever state its account is in.
pub async fn sign_out(call: &Call, cookie: CookieSecret) -> Result<()> {
    let found: Option<(SessionId, AccountId, DeviceId)> = call
        .sql("SELECT id, account_id, device_id FROM sessions WHERE tenant_id = $1 AND cookie_hash = $2")
        .bind(cookie.hash())
        .optional(&mut call.reader())
        .await?;
    let Some((session, account, device)) = found else { return Ok(()) };

    let mut tx = call.begin().await?;
    account::store::lock(call, &mut tx, account).await?;
    let ended = call
        .sql(
            "UPDATE sessions SET ended_at = $3
             WHERE tenant_id = $1 AND id = $2 AND ended_at IS NULL AND expires_at > $3",
        )
        .bind(session)
        .bind(call.now())
        .run(&mut tx)
        .await?;
    if ended > 0 {
        device::note_session_change(call, &mut tx, device).await?;
        Action::SignedOut.by(account).on(session).write(call, &mut tx).await?;
    }
    tx.commit().await
}
