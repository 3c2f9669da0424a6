//! The `approval` step: a mailed link, at which the owner lets a sign-in in or blocks it.

use serde::{Deserialize, Serialize};

use super::advance::advance;
use super::attempt::{Attempt, State};
use super::{Findings, Outcome, Step};
use crate::access::{Permit, can};
use crate::account::{self, Account, store};
use crate::address::Email;
use crate::audit::Action;
use crate::client::Whereabouts;
use crate::clock::Timestamp;
use crate::database::{Reader, Tx};
use crate::device::{self, Device};
use crate::id::{AccountId, SignInId};
use crate::link::{self, Link};
use crate::mail::{self, Mail};
use crate::policy::Limit;
use crate::secret::Token;
use crate::tenant::Site;
use crate::{Call, Error, Result, binding, recovery};

#[derive(Serialize, Deserialize)]
struct Approval {
    sign_in: SignInId,
}

impl link::Payload for Approval {
    const PURPOSE: &str = "approval";
    const PAGE: &str = "/approve";
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Decision {
    Approve,
    Block,
}

/// What the link's page shows.
pub struct PendingApproval {
    pub email: Email,
    pub from: Whereabouts,
    pub at: Timestamp,
    pub findings: Findings,
    /// The bound devices that would have to make room.
    pub replaces: Vec<Device>,
}

pub(super) async fn send(
    call: &Call,
    tx: &mut Tx,
    attempt: &Attempt,
    account: &Account,
) -> Result<()> {
    call.meter(Limit::CodeMailPerCounter, attempt.counter(call, tx, account).await?)
        .take(tx)
        .await?;
    let valid_for = call.policy().lifetimes.approval.0;
    let link = Link { account: account.id, payload: Approval { sign_in: attempt.id } };
    let url = link::issue(call, tx, link, valid_for, None).await?;
    let mail = Mail::Approval { url, valid_for, sign_in: attempt.for_mail() };
    mail::enqueue(call, tx, account, mail).await
}

/// Mails another link and gives the step its full time again.
pub async fn resend_approval(call: &Call, token: &Token) -> Result<()> {
    let (mut tx, mut attempt, account) = Attempt::resume(call, token, Step::Approval).await?;
    attempt.expires_at = call.now() + call.policy().lifetimes.approval.0;
    attempt.save(call, &mut tx).await?;
    send(call, &mut tx, &attempt, &account).await?;
    tx.commit().await
}

/// Looking spends nothing.
pub async fn pending_approval(call: &Call, token: &Token) -> Result<PendingApproval> {
    let reader = &mut call.reader();
    let link = link::peek::<Approval>(call, reader, token).await?;
    let attempt = undecided(call, reader, link.payload.sign_in).await?.ok_or(Error::LinkInvalid)?;
    let account = store::get(call, reader, link.account).await?;
    account.admit(call.now()).map_err(|_| Error::LinkInvalid)?;
    let device = attempt.device(call, reader).await?.map(|device| device.id);
    Ok(PendingApproval {
        replaces: binding::displaced_by(call, reader, &account, device).await?,
        email: account.email,
        from: attempt.from,
        at: attempt.created_at,
        findings: attempt.findings,
    })
}

/// By the link. Whoever decides gets no session.
pub async fn decide(
    call: &Call,
    token: &Token,
    decision: Decision,
    trust_device: bool,
) -> Result<()> {
    let Link { account, payload } = link::peek::<Approval>(call, &mut call.reader(), token).await?;
    let mut tx = call.begin().await?;
    let account = store::lock(call, &mut tx, account).await?;
    account.admit(call.now()).map_err(|_| Error::LinkInvalid)?;
    link::spend_alone::<Approval>(call, &mut tx, token).await?;
    let mut attempt = undecided(call, &mut tx, payload.sign_in).await?.ok_or(Error::LinkInvalid)?;
    attempt.wishes.answer_on_trust(trust_device);
    carry_out(call, tx, attempt, &account, decision, Some(account.id)).await
}

pub async fn decide_as_admin(
    permit: &Permit<can::ManageDevices>,
    id: SignInId,
    decision: Decision,
) -> Result<()> {
    let call = &permit.call;
    let account = undecided(call, &mut call.reader(), id).await?.ok_or(Error::NotFound)?.account_id;
    let (mut tx, account) = permit.begin_on(account).await?;
    account.admit(call.now()).map_err(|_| Error::NotFound)?;
    let attempt = undecided(call, &mut tx, id).await?.ok_or(Error::NotFound)?;
    carry_out(call, tx, attempt, &account, decision, permit.id()).await
}

/// Takes an approved sign-in on to its next step. Any other stays where it is.
pub async fn go_on(call: &Call, token: &Token) -> Result<Outcome> {
    if Attempt::by_token(call, &mut call.reader(), token).await?.state != State::Approved {
        let waiting = super::waiting(call, token).await?.ok_or(Error::AttemptOver)?;
        return Ok(Outcome::Waiting { step: waiting.step, token: token.clone() });
    }
    let (tx, attempt, account) = Attempt::resume_in(call, token, State::Approved).await?;
    advance(call, tx, attempt, &account).await
}

async fn undecided(call: &Call, from: &mut Reader, id: SignInId) -> Result<Option<Attempt>> {
    let attempt = Attempt::by_id(call, from, id).await?;
    Ok(attempt.filter(|attempt| attempt.state == State::Waiting(Step::Approval)))
}

async fn carry_out(
    call: &Call,
    mut tx: Tx,
    mut attempt: Attempt,
    account: &Account,
    decision: Decision,
    decider: Option<AccountId>,
) -> Result<()> {
    let by_admin = decider != Some(account.id);
    let action = match decision {
        Decision::Approve => {
            attempt.state = State::Approved;
            (attempt.proofs.approval, attempt.proofs.admin_approval) = (!by_admin, by_admin);
            Action::SignInApproved
        }
        Decision::Block => {
            attempt.state = State::Blocked;
            Action::SignInBlocked
        }
    };
    // The waiting side needs time to learn of it.
    attempt.expires_at =
        attempt.expires_at.max(call.now() + call.policy().lifetimes.sign_in_step.0);
    attempt.save(call, &mut tx).await?;
    if decision == Decision::Block {
        shut_out(call, &mut tx, &attempt, account, by_admin).await?;
    }
    let entry = action.about(Some(account.id)).done_by(decider).on(attempt.id);
    entry.detail("risk", &attempt.findings.risk).write(call, &mut tx).await?;
    tx.commit().await
}

/// Someone else knows the password, so nothing that it has earned can stand.
async fn shut_out(
    call: &Call,
    tx: &mut Tx,
    attempt: &Attempt,
    account: &Account,
    by_admin: bool,
) -> Result<()> {
    let token_hash = attempt
        .device_token_hash
        .clone()
        .unwrap_or_else(|| attempt.stand_in_device_token(call).hash());
    device::block_by_token(call, tx, account.id, token_hash, &attempt.from, by_admin).await?;
    account::void_access(call, tx, account.id, None).await?;
    store::demand_reset(call, tx, account.id).await?;
    recovery::mail_reset(call, tx, account).await?;
    let alert = |site: &Site| Mail::BlockedSignIn {
        account: account.email.clone(),
        url: format!("{}/admin/user?id={}&tenant={}", site.url, account.id, call.tenant()),
        sign_in: attempt.for_mail(),
    };
    mail::enqueue_for_admins(call, tx, account.id, alert).await
}
