//! The state machine's one transition.

use std::time::Duration;

use super::attempt::{Attempt, State, Wishes};
use super::rules::{Scrutiny, Situation, next_step};
use super::{Proofs, Step, email_code};
use crate::account::{self, Account};
use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::device::{self, KnownDevice};
use crate::id::AccountId;
use crate::secret::Token;
use crate::session::{self, Grant};
use crate::{Call, Error, Result};

#[derive(Debug)]
pub enum Outcome {
    Waiting { step: Step, token: Token },
    SignedIn(Box<Grant>),
}

/// Leave to create a session. Only this module can make one.
pub struct Passage {
    pub(crate) proofs: Proofs,
    pub(crate) password_typed_at: Option<Timestamp>,
    pub(crate) length: Duration,
    _sealed: (),
}

/// Moves the attempt to its next step or ends it with a session, and commits.
/// The account must be locked and admitted.
pub(super) async fn advance(
    call: &Call,
    mut tx: Tx,
    mut attempt: Attempt,
    account: &Account,
) -> Result<Outcome> {
    let device = attempt.device(call, &mut tx).await?;
    if device.as_ref().is_some_and(|device| device.blocked) {
        return refuse(call, tx, Some(account.id), Error::DeviceBlocked).await;
    }
    let situation = Situation {
        has_authenticator: account.has_authenticator,
        is_staff: account.must_have_authenticator(),
        email_codes: account.email_codes,
        device_trusted: account.mailbox_waived
            || device.as_ref().is_some_and(|device| device.trusted),
        scrutiny: Scrutiny::default(),
    };
    let outcome = match next_step(situation, attempt.proofs) {
        Some(step) => wait_for(call, &mut tx, &mut attempt, account, step).await?,
        None => finish(call, &mut tx, &mut attempt, account, device).await?,
    };
    tx.commit().await?;
    Ok(outcome)
}

/// Signs in the browser that registered and has just followed its link. It chose the password
/// and has proven the mailbox, so it is trusted.
pub(crate) async fn after_registration(
    call: &Call,
    tx: Tx,
    account: &Account,
    password_typed_at: Option<Timestamp>,
) -> Result<Outcome> {
    let attempt = Attempt {
        proofs: Proofs { mailbox: true, ..Proofs::default() },
        password_typed_at,
        ..Attempt::new(call, account)
    };
    admit_and_advance(call, tx, attempt, account).await
}

/// Goes on after a link from the server's console has set the password. Like a backup code, it
/// stands in for the authenticator, and forces a new one.
pub(crate) async fn after_console_link(call: &Call, tx: Tx, account: &Account) -> Result<Outcome> {
    let attempt = Attempt {
        proofs: Proofs { backup_code: true, mailbox: true, approval: true, authenticator: false },
        password_typed_at: Some(call.now()),
        ..Attempt::new(call, account)
    };
    admit_and_advance(call, tx, attempt, account).await
}

async fn admit_and_advance(
    call: &Call,
    tx: Tx,
    attempt: Attempt,
    account: &Account,
) -> Result<Outcome> {
    match account.admit(call.now()) {
        Ok(()) => advance(call, tx, attempt, account).await,
        Err(refusal) => refuse(call, tx, Some(account.id), refusal).await,
    }
}

/// Records a failed sign-in, commits, and refuses.
pub(super) async fn refuse<T>(
    call: &Call,
    mut tx: Tx,
    account: Option<AccountId>,
    refusal: Error,
) -> Result<T> {
    Action::SignInFailed
        .about(account)
        .detail("reason", refusal.code())
        .detail("place", call.whereabouts().place)
        .write(call, &mut tx)
        .await?;
    tx.commit_and_refuse(refusal).await
}

async fn wait_for(
    call: &Call,
    tx: &mut Tx,
    attempt: &mut Attempt,
    account: &Account,
    step: Step,
) -> Result<Outcome> {
    let lifetimes = &call.policy().lifetimes;
    let span = if step == Step::Approval { lifetimes.approval } else { lifetimes.sign_in_step };
    // Who signs in again this late is not double-clicking: the first mail has not arrived.
    let is_running_out = attempt.expires_at.since(call.now()) < span.0 / 2;
    let is_new_step = attempt.state != State::Waiting(step) || is_running_out;
    if is_new_step {
        attempt.state = State::Waiting(step);
        attempt.expires_at = call.now() + span.0;
    }
    attempt.save(call, tx).await?;
    if is_new_step {
        let entry = Action::SignInChallenged.about(Some(account.id)).on(attempt.id);
        entry.detail("step", step.to_string()).write(call, tx).await?;
        if step == Step::EmailCode {
            email_code::send(call, tx, attempt, account).await?;
        }
    }
    Ok(Outcome::Waiting { step, token: attempt.token(call) })
}

async fn finish(
    call: &Call,
    tx: &mut Tx,
    attempt: &mut Attempt,
    account: &Account,
    known: Option<KnownDevice>,
) -> Result<Outcome> {
    let (proofs, wishes, password_typed_at) =
        (attempt.proofs, &attempt.wishes, attempt.password_typed_at);
    let passage = Passage {
        proofs,
        password_typed_at,
        length: session_length(call, account, wishes),
        _sealed: (),
    };
    let arrival = device::Arrival {
        account: account.id,
        known,
        name: wishes.device_name.clone(),
        token_hash: attempt.device_token_hash.clone(),
        earns_trust: wishes.trust_device.unwrap_or(true) && proofs != Proofs::default(),
    };
    let (device, device_token) = device::check_in(call, tx, arrival).await?;
    attempt.state = State::Done;
    attempt.device_token_hash = Some(device_token.hash());
    attempt.save(call, tx).await?;

    let (session, secret) = session::create(call, tx, passage, account.id, device).await?;
    account::store::note_sign_in(call, tx, account.id).await?;
    Action::SignInSucceeded
        .by(account.id)
        .on(session.id)
        .detail("device", device)
        .detail("proofs", proofs)
        .detail("place", call.whereabouts().place)
        .write(call, tx)
        .await?;
    Ok(Outcome::SignedIn(Box::new(Grant { session, secret, device_token })))
}

fn session_length(call: &Call, account: &Account, wishes: &Wishes) -> Duration {
    let lifetimes = &call.policy().lifetimes;
    match account.session_seconds {
        Some(own) => Duration::from_secs(own.unsigned_abs()).min(lifetimes.remembered_session.0),
        None if wishes.stay_signed_in => lifetimes.remembered_session.0,
        None => lifetimes.session.0,
    }
}
