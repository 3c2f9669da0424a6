//! The end of a sign-in: its device, its session, and telling the owner.

use std::time::Duration;

use super::Proofs;
use super::attempt::{Attempt, State, Wishes};
use super::rules::{Alert, alert};
use crate::account::{self, Account};
use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::device::{self, KnownDevice};
use crate::id::SignInId;
use crate::mail::{self, Mail};
use crate::risk::Risk;
use crate::session::{self, Grant};
use crate::{Call, Result, binding};

/// Leave to create a session. Only this module can make one.
pub struct Passage {
    pub(crate) sign_in: SignInId,
    pub(crate) proofs: Proofs,
    pub(crate) password_typed_at: Option<Timestamp>,
    pub(crate) length: Duration,
    _sealed: (),
}

pub(super) async fn finish(
    call: &Call,
    tx: &mut Tx,
    attempt: &mut Attempt,
    account: &Account,
    known: Option<KnownDevice>,
) -> Result<Grant> {
    let (proofs, wishes) = (attempt.proofs, &attempt.wishes);
    let passage = Passage {
        sign_in: attempt.id,
        proofs,
        password_typed_at: attempt.password_typed_at,
        length: session_length(call, account, wishes),
        _sealed: (),
    };
    let was_told = proofs.mailbox || proofs.approval;
    let is_new_place = attempt.findings.risk.as_ref().is_some_and(Risk::is_new_place);
    let alert = alert(was_told, known.is_none(), is_new_place);

    binding::complete_rebinding(call, tx, account).await?;
    let arrival = device::Arrival {
        account: account.id,
        known,
        name: wishes.device_name.clone(),
        token_hash: attempt.device_token_hash.clone(),
        earns_trust: wishes.trust_device.unwrap_or(true) && proofs.go_beyond_the_password(),
    };
    let (device, device_token) = device::check_in(call, tx, arrival).await?;
    binding::make_room(call, tx, account, device).await?;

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
        .detail("risk", &attempt.findings.risk)
        .write(call, tx)
        .await?;
    if let Some(alert) = alert {
        let mail = if alert == Alert::NewDevice { Mail::NewDevice } else { Mail::NewPlace };
        mail::enqueue(call, tx, account, mail(attempt.for_mail())).await?;
    }
    Ok(Grant { session, secret, device_token })
}

fn session_length(call: &Call, account: &Account, wishes: &Wishes) -> Duration {
    let lifetimes = &call.policy().lifetimes;
    match account.session_seconds {
        Some(own) => Duration::from_secs(own.unsigned_abs()).min(lifetimes.remembered_session.0),
        None if wishes.stay_signed_in => lifetimes.remembered_session.0,
        None => lifetimes.session.0,
    }
}
