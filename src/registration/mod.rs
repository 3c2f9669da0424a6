//! Registering, and confirming the address by a mailed link.
//!
//! Anyone can register any address, so nothing typed counts until the mailbox's owner accepts it.
//! Each link carries the password chosen with it, and whoever follows a link must either be the
//! browser that chose that password, know it, or replace it.

mod confirm;
mod register;
mod resend;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use confirm::{Confirmed, PasswordAnswer, Pending, confirm, pending};
pub use register::{Form, register};
pub(crate) use resend::remind;
pub use resend::resend_link;

use crate::account::{Account, Name};
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::language::Language;
use crate::link::{self, Link};
use crate::mail::{self, Mail};
use crate::password::PasswordHash;
use crate::secret::{Hash, Token};
use crate::tenant::Landing;
use crate::{Call, Result};

/// What pages and API say once a link has been asked for.
pub fn almost_done(call: &Call, language: Language) -> String {
    let lifetime = language.duration(call.policy().lifetimes.verification_link.0);
    language.text("registration-almost-done", &[("lifetime", lifetime.into())])
}

/// What they say once it has been followed without signing in.
pub fn now_sign_in(language: Language) -> String {
    language.text("registration-now-sign-in", &[])
}

/// What was typed with one link.
#[derive(Serialize, Deserialize)]
struct Signup {
    password_hash: Option<PasswordHash>,
    name: Option<Name>,
    language: Language,
    /// The browser that knows the password.
    browser: Option<Hash>,
    /// When that browser typed it.
    typed_at: Option<Timestamp>,
    landing: Option<Landing>,
}

impl link::Payload for Signup {
    const PURPOSE: &str = "verify_address";
    const PAGE: &str = "/verify-email";
}

impl Signup {
    fn is_from(&self, call: &Call) -> bool {
        self.browser.is_some() && self.browser == this_browser(call)
    }

    async fn mail(self, call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
        let valid_for = call.policy().lifetimes.verification_link.0;
        let url =
            link::issue(call, tx, Link { account: account.id, payload: self }, valid_for, None)
                .await?;
        mail::enqueue(call, tx, account, Mail::VerifyAddress { url, valid_for }).await
    }
}

fn this_browser(call: &Call) -> Option<Hash> {
    call.client.browser_token.as_ref().map(Token::hash)
}
