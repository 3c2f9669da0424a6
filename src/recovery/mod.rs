//! Getting an account back by mail: one message with a link and a code, of which either works, once.

mod forgot;
mod reset;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use forgot::mail_reset;
pub use forgot::{forgot_password, mail_is_on_its_way};
pub use reset::{ResetProof, password_is_set, pending, reset_password};

use crate::account::{Account, State};
use crate::secret::{Hash, ShortCode};
use crate::{Call, link};

#[derive(Serialize, Deserialize)]
struct Reset {}

impl link::Payload for Reset {
    const PURPOSE: &str = "password_reset";
    const PAGE: &str = "/reset-password";
}

fn may_reset(account: &Account) -> bool {
    matches!(account.state, State::Active | State::Unverified)
}

fn code_hash(call: &Call, account: &Account, code: &ShortCode) -> Hash {
    call.core.keys.hash(&["reset code", &account.id.to_string(), code.expose()])
}
