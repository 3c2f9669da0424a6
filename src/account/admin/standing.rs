//! The actions that decide whether an account can be used. Each takes an optional reason.

use super::Record;
use crate::access::{self, Needs, Permit, can};
use crate::account::{self, Account, State, store};
use crate::audit::{Action, Reason};
use crate::database::Tx;
use crate::id::{AccountId, SessionId};
use crate::mail::{self, Mail};
use crate::{Call, Error, Result, authenticator, guessing, invitation, privacy, session, sign_in};

pub async fn lock(
    permit: &Permit<can::LockUsers>,
    id: AccountId,
    reason: Option<&str>,
) -> Result<Record> {
    let mut act = Act::begin(permit, id, reason).await?;
    match act.account.state {
        // Or whoever may unlock could reactivate it.
        State::Deactivated => return Err(Error::AlreadyDeactivated),
        State::Locked => {}
        _ => {
            act.shut_out(State::Locked).await?;
            act.tell(Mail::LockedByAdmin).await?;
        }
    }
    act.finish(permit, Action::AccountLocked).await
}

/// Lifts an admin's lock, and the waits that wrong guesses have run up.
pub async fn unlock(
    permit: &Permit<can::UnlockUsers>,
    id: AccountId,
    reason: Option<&str>,
) -> Result<Record> {
    let mut act = Act::begin(permit, id, reason).await?;
    let had_to_wait = guessing::forgive_all(&act.call, &mut act.tx, &act.account).await?;
    if act.account.state == State::Locked {
        store::restore_state(&act.call, &mut act.tx, id).await?;
    }
    if act.account.state == State::Locked || (act.account.state == State::Active && had_to_wait) {
        act.tell(Mail::AccountUnlocked).await?;
    }
    act.finish(permit, Action::AccountUnlocked).await
}

pub async fn deactivate(
    permit: &Permit<can::DeactivateUsers>,
    id: AccountId,
    reason: Option<&str>,
) -> Result<Record> {
    let mut act = Act::begin(permit, id, reason).await?;
    if act.account.state == State::Deactivated {
        return Err(Error::AlreadyDeactivated);
    }
    act.shut_out(State::Deactivated).await?;
    act.finish(permit, Action::AccountDeactivated).await
}

/// Undoes a deactivation or a pending deletion. It never confirms an address.
pub async fn activate(
    permit: &Permit<can::ActivateUsers>,
    id: AccountId,
    reason: Option<&str>,
) -> Result<Record> {
    let mut act = Act::begin(permit, id, reason).await?;
    match act.account.state {
        State::Deactivated => store::restore_state(&act.call, &mut act.tx, id).await?,
        State::AwaitingDeletion => {
            privacy::call_off_deletion(&act.call, &mut act.tx, &act.account).await?
        }
        _ => return Err(Error::AlreadyActivated),
    }
    act.finish(permit, Action::AccountActivated).await
}

pub async fn reset_authenticator(
    permit: &Permit<can::ResetAuthenticators>,
    id: AccountId,
    reason: Option<&str>,
) -> Result<Record> {
    let mut act = Act::begin(permit, id, reason).await?;
    authenticator::remove(&act.call, &mut act.tx, &act.account).await?;
    account::void_access(&act.call, &mut act.tx, id, None).await?;
    if act.account.has_authenticator {
        act.tell(Mail::AuthenticatorReset).await?;
    }
    act.finish(permit, Action::AuthenticatorReset).await
}

pub async fn anonymise(
    permit: &Permit<can::AnonymiseUsers>,
    id: AccountId,
    reason: Option<&str>,
) -> Result<Record> {
    let mut act = Act::begin(permit, id, reason).await?;
    privacy::erase(&act.call, &mut act.tx, &act.account).await?;
    access::keep_an_owner(&act.call, &mut act.tx, &act.account).await?;
    act.reason = act.reason.filter(|reason| !reason.mentions(&act.account));
    act.finish(permit, Action::AccountAnonymised).await
}

/// Ends one session, or else all and the sign-ins under way. Returns how many sessions that were.
pub async fn end_sessions(
    permit: &Permit<can::EndSessions>,
    id: AccountId,
    only: Option<SessionId>,
    reason: Option<&str>,
) -> Result<usize> {
    let mut act = Act::begin(permit, id, reason).await?;
    let Act { call, tx, .. } = &mut act;
    let ended = match only {
        Some(one) => {
            session::end_one(call, tx, id, one).await?.then_some(1).ok_or(Error::SessionNotFound)?
        }
        None => {
            sign_in::end_attempts(call, tx, id).await?;
            session::end_all(call, tx, id, None).await?
        }
    };
    if ended > 0 {
        act.tell(Mail::SessionsEnded).await?;
    }
    let entry = permit.did(Action::SessionsEndedByAdmin, Some(id)).detail("count", ended);
    entry.detail("reason", &act.reason).write(&act.call, &mut act.tx).await?;
    act.tx.commit().await?;
    Ok(ended)
}

struct Act {
    call: Call,
    tx: Tx,
    /// As it was before.
    account: Account,
    reason: Option<Reason>,
}

impl Act {
    async fn begin(
        permit: &Permit<impl Needs>,
        id: AccountId,
        reason: Option<&str>,
    ) -> Result<Self> {
        let reason = Reason::parse(reason)?;
        let mut tx = permit.begin().await?;
        privacy::hold_address(&permit.call, &mut tx, id).await?;
        let account = permit.lock(&mut tx, id).await?;
        Ok(Self { call: permit.call.clone(), tx, account, reason })
    }

    async fn shut_out(&mut self, state: State) -> Result<()> {
        let Self { call, tx, account, .. } = self;
        store::set_state(call, tx, account.id, state).await?;
        access::keep_an_owner(call, tx, account).await?;
        invitation::revoke_those_by(tx, account.id).await?;
        account::void_access(call, tx, account.id, None).await
    }

    /// An address that was never confirmed may be a stranger's, and its name a stranger's text.
    async fn tell(&mut self, mail: Mail) -> Result<()> {
        if store::is_verified(&self.call, &mut self.tx, self.account.id).await? {
            mail::enqueue(&self.call, &mut self.tx, &self.account, mail).await?;
        }
        Ok(())
    }

    async fn finish(mut self, permit: &Permit<impl Needs>, action: Action) -> Result<Record> {
        let entry = permit.did(action, Some(self.account.id)).detail("reason", &self.reason);
        entry.write(&self.call, &mut self.tx).await?;
        permit.finish_edit(self.tx, self.account.id).await
    }
}
