//! Deleting one's own account, with time to think again.

use serde::{Deserialize, Serialize};

use super::{erase, hold_address};
use crate::account::{self, Account, State, store};
use crate::address::Email;
use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::id::AccountId;
use crate::link::{self, Link};
use crate::mail::{self, Mail};
use crate::secret::Token;
use crate::session::{self, Session};
use crate::{Call, Result, access, invitation};

#[derive(Serialize, Deserialize)]
struct Cancellation {}

impl link::Payload for Cancellation {
    const PURPOSE: &str = link::OUTLIVES_ACCESS;
    const PAGE: &str = "/keep-account";
}

/// Returns when the account will be erased.
pub async fn schedule_deletion(call: &Call, session: &Session) -> Result<Timestamp> {
    session.require_fresh_password(call)?;
    let mut tx = call.begin().await?;
    tx.lock_admin_changes().await?;
    tx.lock(session.account.id).await?;
    let account = session::live(call, &mut tx, session.id).await?.account;
    let valid_for = call.policy().lifetimes.deletion.0;
    let delete_at = call.now() + valid_for;
    call.sql("UPDATE accounts SET state = $3, delete_at = $4 WHERE tenant_id = $1 AND id = $2")
        .bind(account.id)
        .bind(State::AwaitingDeletion)
        .bind(delete_at)
        .run(&mut tx)
        .await?;
    access::keep_an_owner(call, &mut tx, &account).await?;
    account::void_access(call, &mut tx, account.id, None).await?;
    invitation::revoke_those_by(&mut tx, account.id).await?;
    let url = link::issue(
        call,
        &mut tx,
        Link { account: account.id, payload: Cancellation {} },
        valid_for,
        None,
    )
    .await?;
    mail::enqueue(call, &mut tx, &account, Mail::DeletionScheduled { url, valid_for }).await?;
    Action::DeletionScheduled.by(account.id).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok(delete_at)
}

/// Whose link it is. Looking spends nothing.
pub async fn pending_deletion(call: &Call, token: &Token) -> Result<Email> {
    let reader = &mut call.reader();
    let link = link::peek::<Cancellation>(call, reader, token).await?;
    Ok(store::get(call, reader, link.account).await?.email)
}

pub async fn cancel_deletion(call: &Call, token: &Token) -> Result<()> {
    let id = link::peek::<Cancellation>(call, &mut call.reader(), token).await?.account;
    let mut tx = call.begin().await?;
    let account = store::lock(call, &mut tx, id).await?;
    link::peek::<Cancellation>(call, &mut tx, token).await?;
    call_off_deletion(call, &mut tx, &account).await?;
    Action::DeletionCancelled.by(id).write(call, &mut tx).await?;
    tx.commit().await
}

/// A lock or deactivation that came meanwhile stands.
pub(crate) async fn call_off_deletion(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    call.sql("UPDATE accounts SET delete_at = NULL WHERE tenant_id = $1 AND id = $2")
        .bind(account.id)
        .run(tx)
        .await?;
    if account.state == State::AwaitingDeletion {
        store::restore_state(call, tx, account.id).await?;
    }
    link::spend_all::<Cancellation>(call, tx, account.id).await
}

pub(crate) async fn erase_those_due(call: &Call) -> Result<()> {
    let due = || {
        call.query("SELECT id FROM accounts WHERE tenant_id = $1 AND delete_at <= $2")
            .bind(call.now())
    };
    for (id,) in due().sql().all::<(AccountId,)>(&mut call.reader()).await? {
        let mut tx = call.begin().await?;
        tx.lock_admin_changes().await?;
        hold_address(call, &mut tx, id).await?;
        let account = store::lock(call, &mut tx, id).await?;
        if due().with(" AND id = ?", id).sql().optional::<(AccountId,)>(&mut tx).await?.is_some() {
            erase(call, &mut tx, &account).await?;
            Action::AccountAnonymised.about(Some(id)).write(call, &mut tx).await?;
            tx.commit().await?;
        }
    }
    Ok(())
}
