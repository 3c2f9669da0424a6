//! Recognising a device at sign-in, and issuing its token.

use super::Trust;
use crate::account::Name;
use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::{Reader, Tx};
use crate::id::{AccountId, DeviceId};
use crate::secret::{Hash, Token};
use crate::{Call, Result};

pub(crate) struct KnownDevice {
    pub id: DeviceId,
    pub trusted: bool,
    pub bound: bool,
    pub blocked: bool,
}

impl KnownDevice {
    pub fn if_trusted(self) -> Option<DeviceId> {
        self.trusted.then_some(self.id)
    }
}

/// While an account must re-bind, only its blocked devices are recognised.
pub(crate) async fn recognise(
    call: &Call,
    from: &mut Reader,
    account: AccountId,
    token_hash: Option<&Hash>,
) -> Result<Option<KnownDevice>> {
    #[derive(sqlx::FromRow)]
    struct Row {
        id: DeviceId,
        bound_at: Option<Timestamp>,
        blocked_at: Option<Timestamp>,
        #[sqlx(flatten)]
        trust: Trust,
    }

    let Some(token_hash) = token_hash else { return Ok(None) };
    let row: Option<Row> = call
        .sql(
            "SELECT d.id, d.bound_at, d.blocked_at, d.trusted_at, d.last_session_end
             FROM devices d JOIN accounts a ON a.tenant_id = d.tenant_id AND a.id = d.account_id
             WHERE d.tenant_id = $1 AND d.token_hash = $2 AND d.account_id = $3
               AND (a.rebinding IS DISTINCT FROM 'due' OR d.blocked_at IS NOT NULL)",
        )
        .bind(token_hash)
        .bind(account)
        .optional(from)
        .await?;
    Ok(row.map(|row| KnownDevice {
        id: row.id,
        trusted: row.trust.holds(call),
        bound: row.bound_at.is_some(),
        blocked: row.blocked_at.is_some(),
    }))
}

/// A device that has just completed a sign-in.
pub(crate) struct Arrival {
    pub account: AccountId,
    pub known: Option<KnownDevice>,
    pub name: Option<Name>,
    pub token_hash: Option<Hash>,
    pub earns_trust: bool,
}

/// Records the device, and returns it with the token that it is to present from now on.
pub(crate) async fn check_in(
    call: &Call,
    tx: &mut Tx,
    arrival: Arrival,
) -> Result<(DeviceId, Token)> {
    let Arrival { account, known, name, token_hash, earns_trust } = arrival;
    let was_trusted = known.as_ref().is_some_and(|device| device.trusted);
    let gains_trust = earns_trust && !was_trusted;

    // Whatever a device gains goes to a new token: the old one may be invented, or planted.
    // With binding it changes every time, so that of two copies only one lives on.
    let may_keep = known.is_some() && !gains_trust && !call.policy().binding.enabled;
    let kept = call.client.device_token.clone().filter(|_| may_keep);
    let token = match kept {
        Some(token) => token,
        None => reissue(call, tx, token_hash).await?,
    };

    let id = known.as_ref().map_or_else(|| call.core.new_id(), |device| device.id);
    let whereabouts = call.whereabouts();
    call.sql(
        "INSERT INTO devices (tenant_id, id, account_id, token_hash, ip, user_agent, place,
                              created_at, last_seen_at, last_session_end, name)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $8, $8, $9)
         ON CONFLICT (tenant_id, id) DO UPDATE
         SET token_hash = $4, ip = $5, user_agent = $6, place = $7, last_seen_at = $8,
             name = COALESCE($9, devices.name)",
    )
    .bind(id)
    .bind(account)
    .bind(token.hash())
    .bind(whereabouts.ip)
    .bind(whereabouts.user_agent)
    .bind(whereabouts.place)
    .bind(call.now())
    .bind(name)
    .run(tx)
    .await?;
    if !was_trusted {
        // This also clears trust that has lapsed, which the new session would otherwise revive.
        call.sql("UPDATE devices SET trusted_at = $3 WHERE tenant_id = $1 AND id = $2")
            .bind(id)
            .bind(gains_trust.then(|| call.now()))
            .run(tx)
            .await?;
    }

    if known.is_none() {
        Action::DeviceAdded.by(account).on(id).write(call, tx).await?;
    }
    if gains_trust {
        Action::DeviceTrusted.by(account).on(id).write(call, tx).await?;
    }
    Ok((id, token))
}

/// A new token for a browser. Every account that knew the browser follows it.
async fn reissue(call: &Call, tx: &mut Tx, old: Option<Hash>) -> Result<Token> {
    let token = Token::new(call.core.random());
    if let Some(old) = old {
        call.sql("UPDATE devices SET token_hash = $3 WHERE tenant_id = $1 AND token_hash = $2")
            .bind(old)
            .bind(token.hash())
            .run(tx)
            .await?;
    }
    Ok(token)
}

/// Call after one of the device's sessions began or ended: its trust runs from the last end.
pub(crate) async fn note_session_change(call: &Call, tx: &mut Tx, device: DeviceId) -> Result<()> {
    call.sql(
        "UPDATE devices SET last_session_end =
            (SELECT MAX(COALESCE(ended_at, expires_at)) FROM sessions
             WHERE tenant_id = $1 AND device_id = $2)
         WHERE tenant_id = $1 AND id = $2",
    )
    .bind(device)
    .run(tx)
    .await?;
    Ok(())
}
