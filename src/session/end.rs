use super::{CookieSecret, Session};
use crate::audit::Action;
use crate::database::{Sql, Tx};
use crate::id::{AccountId, DeviceId, SessionId};
use crate::{Call, Error, Result, device};

macro_rules! end_sessions {
    ($condition:literal) => {
        concat!(
            "UPDATE sessions SET ended_at = $2
             WHERE tenant_id = $1 AND ended_at IS NULL AND expires_at > $2 AND account_id = $3 AND ",
            $condition,
            " RETURNING device_id"
        )
    };
}

pub async fn sign_out(call: &Call, session: &Session) -> Result<()> {
    end_own(call, session.account.id, session.id).await
}

/// Ends the session that this cookie holds, if any, whatever state its account is in.
pub async fn sign_out_by_cookie(call: &Call, cookie: CookieSecret) -> Result<()> {
    let found = call
        .sql("SELECT account_id, id FROM sessions WHERE tenant_id = $1 AND cookie_hash = $2")
        .bind(cookie.hash())
        .optional(&mut call.reader())
        .await?;
    match found {
        Some((account, session)) => end_own(call, account, session).await,
        None => Ok(()),
    }
}

pub async fn end_other(call: &Call, session: &Session, other: SessionId) -> Result<()> {
    if other == session.id {
        return Err(Error::CannotEndCurrentSession);
    }
    let (mut tx, account) = session.begin(call).await?;
    if !end_one(call, &mut tx, account.id, other).await? {
        return Err(Error::SessionNotFound);
    }
    Action::SessionEnded.by(account.id).on(other).write(call, &mut tx).await?;
    tx.commit().await
}

/// Returns how many there were.
pub async fn end_others(call: &Call, session: &Session) -> Result<usize> {
    let (mut tx, account) = session.begin(call).await?;
    let ended = end_all(call, &mut tx, account.id, Some(session.id)).await?;
    Action::OtherSessionsEnded.by(account.id).detail("count", ended).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok(ended)
}

/// Returns how many it ended. The account must be locked.
pub(crate) async fn end_all(
    call: &Call,
    tx: &mut Tx,
    account: AccountId,
    except: Option<SessionId>,
) -> Result<usize> {
    let sql = call.sql(end_sessions!("id IS DISTINCT FROM $4"));
    end(call, tx, sql.bind(call.now()).bind(account).bind(except)).await
}

pub(crate) async fn end_on_device(
    call: &Call,
    tx: &mut Tx,
    account: AccountId,
    device: DeviceId,
) -> Result<()> {
    let sql = call.sql(end_sessions!("device_id = $4"));
    end(call, tx, sql.bind(call.now()).bind(account).bind(device)).await.map(drop)
}

pub(crate) async fn end_on_unbound_devices(
    call: &Call,
    tx: &mut Tx,
    account: AccountId,
) -> Result<()> {
    let sql = call.sql(end_sessions!(
        "device_id IN (SELECT id FROM devices WHERE tenant_id = $1 AND account_id = $3 AND bound_at IS NULL)"
    ));
    end(call, tx, sql.bind(call.now()).bind(account)).await.map(drop)
}

/// [`end_all`] for many accounts at once.
pub(crate) async fn end_all_of(call: &Call, tx: &mut Tx, accounts: &[AccountId]) -> Result<()> {
    for update in [
        "UPDATE sessions SET ended_at = $2
         WHERE tenant_id = $1 AND ended_at IS NULL AND expires_at > $2 AND account_id IN ",
        "UPDATE devices SET last_session_end = $2
         WHERE tenant_id = $1 AND last_session_end > $2 AND account_id IN ",
    ] {
        call.query(update).bind(call.now()).list(accounts).sql().run(tx).await?;
    }
    Ok(())
}

async fn end_own(call: &Call, account: AccountId, session: SessionId) -> Result<()> {
    let mut tx = call.begin().await?;
    tx.lock(account).await?;
    if end_one(call, &mut tx, account, session).await? {
        Action::SignedOut.by(account).on(session).write(call, &mut tx).await?;
    }
    tx.commit().await
}

pub(crate) async fn end_one(
    call: &Call,
    tx: &mut Tx,
    account: AccountId,
    session: SessionId,
) -> Result<bool> {
    let sql = call.sql(end_sessions!("id = $4"));
    Ok(end(call, tx, sql.bind(call.now()).bind(account).bind(session)).await? > 0)
}

async fn end(call: &Call, tx: &mut Tx, update: Sql) -> Result<usize> {
    let devices: Vec<(DeviceId,)> = update.all(tx).await?;
    for &(device,) in &devices {
        device::note_session_change(call, tx, device).await?;
    }
    Ok(devices.len())
}
