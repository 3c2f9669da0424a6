//! Where a sign-in stands.

use super::attempt::{Attempt, State};
use super::{Cause, Step};
use crate::address::Email;
use crate::guessing::CodeGuard;
use crate::secret::Token;
use crate::{Call, Error, Result, account};

/// What a step's page shows.
pub struct Waiting {
    pub step: Step,
    pub email: Email,
    /// For a mailed code.
    pub tries_left: u32,
    pub needs_captcha: bool,
    /// The set-up replaces an authenticator that was lost.
    pub is_replacing: bool,
    /// The approval is needed to bind the device.
    pub is_binding: bool,
    /// An earlier step has said no to trusting the device.
    pub declined_trust: bool,
    /// For a browser that has no device token, so that it can be blocked.
    pub stand_in_device_token: Token,
}

/// The step that the attempt with this token waits for; `None` if it has ended in a session.
pub async fn waiting(call: &Call, token: &Token) -> Result<Option<Waiting>> {
    let reader = &mut call.reader();
    let attempt = Attempt::by_token(call, reader, token).await?;
    let step = match attempt.state {
        State::Waiting(step) => step,
        State::Approved => Step::Approval,
        State::Blocked => return Err(Error::DeviceBlocked),
        State::Done => return Ok(None),
        State::New | State::Failed => return Err(Error::AttemptOver),
    };
    let account = account::store::get(call, reader, attempt.account_id).await?;
    account.admit(call.now())?;
    let needs_captcha = if step == Step::Totp {
        let counter = attempt.counter(call, reader, &account).await?;
        CodeGuard::for_authenticator(call, &counter).needs_captcha(reader).await?
    } else {
        false
    };
    Ok(Some(Waiting {
        step,
        tries_left: attempt.tries_left(call),
        needs_captcha,
        is_replacing: account.has_authenticator,
        is_binding: attempt
            .findings
            .challenge
            .is_some_and(|challenge| challenge.cause == Cause::UnboundDevice),
        declined_trust: attempt.wishes.trust_device == Some(false),
        stand_in_device_token: attempt.stand_in_device_token(call),
        email: account.email,
    }))
}
