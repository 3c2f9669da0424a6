//! Blocked devices. A block holds for one account, and for as long as the device keeps its token.

use crate::access::{Permit, can};
use crate::audit::Action;
use crate::client::Whereabouts;
use crate::database::{Flag, Tx};
use crate::id::{AccountId, DeviceId};
use crate::secret::Hash;
use crate::{Call, Error, Result, session};

/// For the device of a sign-in, which the account may never have seen.
pub(crate) async fn block_by_token(
    call: &Call,
    tx: &mut Tx,
    account: AccountId,
    token_hash: Hash,
    from: &Whereabouts,
    by_admin: bool,
) -> Result<()> {
    call.sql(
        "INSERT INTO devices AS old (tenant_id, id, account_id, token_hash, ip, user_agent, place,
             created_at, last_seen_at, last_session_end, blocked_at, blocked_by_admin)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $8, $8, $8, $9)
         ON CONFLICT (tenant_id, token_hash, account_id) DO UPDATE
         SET blocked_at = $8, bound_at = NULL, blocked_by_admin = old.blocked_by_admin | $9",
    )
    .bind(call.core.new_id::<DeviceId>())
    .bind(account)
    .bind(token_hash)
    .bind(&from.ip)
    .bind(&from.user_agent)
    .bind(&from.place)
    .bind(call.now())
    .bind(Flag::from(by_admin))
    .run(tx)
    .await
    .map(drop)
}

/// Either way the device is left without session, trust or binding.
pub async fn set_blocked(
    permit: &Permit<can::ManageDevices>,
    device: DeviceId,
    blocked: bool,
) -> Result<()> {
    let call = &permit.call;
    let owner =
        call.sql("SELECT account_id FROM devices WHERE tenant_id = $1 AND id = $2").bind(device);
    let (account,) = owner.optional(&mut call.reader()).await?.ok_or(Error::NotFound)?;
    let (mut tx, _) = permit.begin_on(account).await?;
    let changed = call
        .sql(
            "UPDATE devices SET blocked_at = $3, blocked_by_admin = $4, trusted_at = NULL, bound_at = NULL
             WHERE tenant_id = $1 AND id = $2 AND ($4 = 1 OR blocked_at IS NOT NULL)",
        )
        .bind(device)
        .bind(blocked.then(|| call.now()))
        .bind(Flag::from(blocked))
        .run(&mut tx)
        .await?;
    if changed > 0 {
        session::end_on_device(call, &mut tx, account, device).await?;
        let action = if blocked { Action::DeviceBlocked } else { Action::DeviceUnblocked };
        permit.did(action, Some(account)).on(device).write(call, &mut tx).await?;
    }
    tx.commit().await
}

/// For the browser in which the owner has just set a new password: it was theirs after all.
pub(crate) async fn lift_own_block(call: &Call, tx: &mut Tx, account: AccountId) -> Result<()> {
    let update = call.sql(
        "UPDATE devices SET blocked_at = NULL WHERE tenant_id = $1 AND account_id = $2 AND token_hash = $3 AND blocked_by_admin = 0",
    );
    update
        .bind(account)
        .bind(call.client.device_token.as_ref().map(|token| token.hash()))
        .run(tx)
        .await
        .map(drop)
}
