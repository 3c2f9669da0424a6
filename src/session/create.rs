use serde::{Deserialize, Serialize};

use super::{Session, live};
use crate::database::Tx;
use crate::id::{AccountId, DeviceId, SessionId};
use crate::secret::{Hash, Token};
use crate::sign_in::Passage;
use crate::{Call, Result, device, token};

/// How a client holds its session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Cookie,
    Tokens,
}

/// The secret in a session cookie. Only its hash is stored.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct CookieSecret(pub [u8; 16]);

impl CookieSecret {
    /// For the cookie that guarded apps see. It does not lead back to the secret.
    pub fn guard_token(&self) -> Token {
        Token::one_way("guard", &self.0)
    }

    pub(super) fn hash(&self) -> Hash {
        Hash::of_random(&self.0)
    }
}

impl std::fmt::Debug for CookieSecret {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("CookieSecret(..)")
    }
}

#[derive(Debug)]
pub enum Secret {
    Cookie(CookieSecret),
    RefreshToken(Token),
}

/// What a client is handed when its sign-in is done.
#[derive(Debug)]
pub struct Grant {
    pub session: Session,
    pub secret: Secret,
    pub device_token: Token,
}

pub(crate) async fn create(
    call: &Call,
    tx: &mut Tx,
    passage: Passage,
    account: AccountId,
    device: DeviceId,
) -> Result<(Session, Secret)> {
    let id: SessionId = call.core.new_id();
    let cookie =
        (call.client.holder == Holder::Cookie).then(|| CookieSecret(call.core.random().bytes()));
    let whereabouts = call.whereabouts();
    call.sql(
        "INSERT INTO sessions (tenant_id, id, account_id, device_id, site_id, cookie_hash,
                               guard_hash, proofs, password_typed_at, ip, user_agent, place,
                               expires_at, created_at, last_seen_at,
             sign_in_id)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $14, $15)",
    )
    .bind(id)
    .bind(account)
    .bind(device)
    .bind(call.site.id)
    .bind(cookie.map(|cookie| cookie.hash()))
    .bind(cookie.map(|cookie| cookie.guard_token().hash()))
    .bind(passage.proofs)
    .bind(passage.password_typed_at)
    .bind(whereabouts.ip)
    .bind(whereabouts.user_agent)
    .bind(whereabouts.place)
    .bind(call.now() + passage.length)
    .bind(call.now())
    .bind(passage.sign_in)
    .run(tx)
    .await?;
    device::note_session_change(call, tx, device).await?;
    let secret = match cookie {
        Some(cookie) => Secret::Cookie(cookie),
        None => Secret::RefreshToken(token::first_refresh_token(call, tx, id).await?),
    };
    Ok((live(call, tx, id).await?, secret))
}
