//! Six digits, from a mail or from an authenticator: whichever the attempt waits for.

use super::attempt::{Attempt, State};
use super::{Outcome, Step, authenticator, email_code};
use crate::account::Name;
use crate::secret::{ShortCode, Token};
use crate::{Call, Result};

/// The code's form, as typed.
pub struct CodeAnswer<'a> {
    pub code: &'a str,
    pub trust_device: bool,
    pub device_name: &'a str,
}

pub(super) struct Answer {
    pub code: ShortCode,
    trust_device: bool,
    device_name: Option<Name>,
}

impl Answer {
    pub fn apply_to(self, attempt: &mut Attempt) {
        attempt.wishes.answer_on_trust(self.trust_device);
        attempt.wishes.device_name = self.device_name.or(attempt.wishes.device_name.take());
    }
}

pub async fn with_code(call: &Call, token: &Token, typed: CodeAnswer<'_>) -> Result<Outcome> {
    let answer = Answer {
        code: ShortCode::parse(typed.code).map_err(|fault| fault.at("code"))?,
        trust_device: typed.trust_device,
        device_name: Name::parse(typed.device_name).map_err(|fault| fault.at("deviceName"))?,
    };
    match Attempt::by_token(call, &mut call.reader(), token).await?.state {
        State::Waiting(Step::Totp) => authenticator::with_totp(call, token, answer).await,
        _ => email_code::with_email_code(call, token, answer).await,
    }
}
