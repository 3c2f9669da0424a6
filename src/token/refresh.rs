//! Refresh tokens. Each is replaced when it is used, so one that turns up again has been copied.

use std::net::IpAddr;

use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::{Reader, Tx};
use crate::id::{AccountId, SessionId};
use crate::policy::Limit;
use crate::secret::{Hash, Token};
use crate::session::{self, Session};
use crate::{Call, Error, Result};

#[derive(sqlx::FromRow)]
struct Stored {
    account_id: AccountId,
    session_id: SessionId,
    binding_hash: Hash,
    salt: String,
    replaced_at: Option<Timestamp>,
}

pub(crate) async fn first_refresh_token(
    call: &Call,
    tx: &mut Tx,
    session: SessionId,
) -> Result<Token> {
    let token = Token::new(call.core.random());
    store(call, tx, session, &token).await?;
    Ok(token)
}

/// Returns the session and the token's successor.
pub async fn refresh(call: &Call, presented: &str) -> Result<(Session, Token)> {
    let token = Token::parse(presented).ok_or(Error::Unauthenticated)?;
    let Stored { account_id, binding_hash, .. } = find(call, &mut call.reader(), &token).await?;
    // An honest phone changes networks too, so a mismatch revokes nothing.
    if call.policy().bind_refresh_tokens && binding_hash != binding(call) {
        return Err(Error::Unauthenticated);
    }

    let mut tx = call.begin().await?;
    tx.lock(account_id).await?;
    let stored = find(call, &mut tx, &token).await?;
    let session = session::live(call, &mut tx, stored.session_id).await?;
    // Derived, so that a repeat gets the same one although only its hash is stored.
    let successor = call.core.keys.derive_token(&["refresh", token.expose(), &stored.salt]);

    match stored.replaced_at {
        Some(at) if call.now().since(at) <= call.policy().lifetimes.refresh_grace.0 => {}
        Some(_) => {
            let ended = session::end_all(call, &mut tx, account_id, None).await?;
            let entry = Action::RefreshTokenReused.about(Some(account_id)).on(session.id);
            entry.detail("sessions_ended", ended).write(call, &mut tx).await?;
            return tx.commit_and_refuse(Error::SessionRevoked).await;
        }
        None => {
            call.meter(Limit::RefreshPerSession, session.id).take(&mut tx).await?;
            call.sql("UPDATE refresh_tokens SET replaced_at = $3 WHERE tenant_id = $1 AND token_hash = $2")
                .bind(token.hash())
                .bind(call.now())
                .run(&mut tx)
                .await?;
            store(call, &mut tx, session.id, &successor).await?;
            session::note_seen(call, &mut tx, &session).await?;
        }
    }
    tx.commit().await?;
    call.core.metrics.refresh_success.inc();
    Ok((session, successor))
}

async fn find(call: &Call, from: &mut Reader, token: &Token) -> Result<Stored> {
    call.sql(
        "SELECT s.account_id, r.session_id, r.binding_hash, r.salt, r.replaced_at
         FROM refresh_tokens r JOIN sessions s ON s.tenant_id = r.tenant_id AND s.id = r.session_id
         WHERE r.tenant_id = $1 AND r.token_hash = $2",
    )
    .bind(token.hash())
    .optional(from)
    .await?
    .ok_or(Error::Unauthenticated)
}

async fn store(call: &Call, tx: &mut Tx, session: SessionId, token: &Token) -> Result<()> {
    call.sql(
        "INSERT INTO refresh_tokens (tenant_id, token_hash, session_id, binding_hash, salt)
         VALUES ($1, $2, $3, $4, $5)",
    )
    .bind(token.hash())
    .bind(session)
    .bind(binding(call))
    .bind(hex::encode(call.core.random().bytes::<16>()))
    .run(tx)
    .await?;
    Ok(())
}

fn binding(call: &Call) -> Hash {
    let network = match call.client.ip.to_canonical() {
        IpAddr::V4(ip) => format!("{:x}/24", ip.to_bits() >> 8),
        IpAddr::V6(ip) => format!("{:x}/48", ip.to_bits() >> 80),
    };
    call.core.keys.hash(&["refresh binding", call.client.user_agent.family(), &network])
}
