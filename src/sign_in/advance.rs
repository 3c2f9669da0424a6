//! The state machine's one transition.

use super::attempt::{Attempt, State};
use super::finish::finish;
use super::rules::{Scrutiny, Situation, next_step};
use super::{Cause, Challenge, Proofs, Step, approval, email_code};
use crate::account::Account;
use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::id::AccountId;
use crate::risk::{self, Level};
use crate::secret::Token;
use crate::session::Grant;
use crate::{Call, Error, Result, binding};

#[derive(Debug)]
pub enum Outcome {
    Waiting { step: Step, token: Token },
    SignedIn(Box<Grant>),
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
        attempt.state = State::Blocked;
        attempt.save(call, &mut tx).await?;
        return refuse(call, tx, Some(account.id), Error::DeviceBlocked).await;
    }
    // Scored once, where and when the password was given.
    let risk = match attempt.findings.risk.take() {
        Some(risk) => risk,
        None => risk::assess(call, &mut tx, account.id, device.as_ref()).await?,
    };
    let level = if call.policy().risk.observe_only { Level::Low } else { risk.level };
    attempt.findings.risk = Some(risk);
    if account.mailbox_waived {
        (attempt.proofs.mailbox, attempt.proofs.approval) = (true, true);
    }
    let is_unbound = binding::needs_approval(call, account, device.as_ref());
    let situation = Situation {
        has_authenticator: account.has_authenticator,
        is_staff: account.must_have_authenticator(),
        email_codes: account.email_codes,
        device_trusted: device.as_ref().is_some_and(|device| device.trusted),
        scrutiny: Scrutiny::of(level, is_unbound),
    };
    let outcome = match next_step(situation, attempt.proofs) {
        Some(step) => {
            let cause = match level {
                _ if is_unbound => Cause::UnboundDevice,
                Level::Low => Cause::UntrustedDevice,
                Level::Medium | Level::High => Cause::Risk,
            };
            if matches!(step, Step::EmailCode | Step::Approval) {
                attempt.findings.challenge = Some(Challenge { step, cause });
            }
            wait_for(call, &mut tx, &mut attempt, account, step).await?
        }
        None => {
            Outcome::SignedIn(Box::new(finish(call, &mut tx, &mut attempt, account, device).await?))
        }
    };
    tx.commit().await?;
    Ok(outcome)
}

/// Signs in the browser that registered and has just followed its link. It chose the password
/// and has opened a mailed link, which is all that an approval would show.
pub(crate) async fn after_registration(
    call: &Call,
    tx: Tx,
    account: &Account,
    password_typed_at: Option<Timestamp>,
) -> Result<Outcome> {
    let attempt = Attempt {
        proofs: Proofs { mailbox: true, approval: true, ..Proofs::default() },
        password_typed_at,
        ..Attempt::new(call, account)
    };
    admit_and_advance(call, tx, attempt, account).await
}

/// Goes on after a link from the server's console has set the password. Like a backup code, it
/// stands in for the authenticator, and forces a new one.
pub(crate) async fn after_console_link(call: &Call, tx: Tx, account: &Account) -> Result<Outcome> {
    let attempt = Attempt {
        proofs: Proofs { backup_code: true, mailbox: true, approval: true, ..Proofs::default() },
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
        let entry = entry.detail("step", step).detail("risk", &attempt.findings.risk);
        entry.write(call, tx).await?;
        match step {
            Step::EmailCode => email_code::send(call, tx, attempt, account).await?,
            Step::Approval => approval::send(call, tx, attempt, account).await?,
            Step::Totp | Step::TotpSetup => {}
        }
    }
    Ok(Outcome::Waiting { step, token: attempt.token(call) })
}
