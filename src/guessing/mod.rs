//! What stands between a guess and its answer.
//!
//! Guesses are counted per *counter*: each trusted device of an account alone, and all other
//! devices together. So a stranger cannot use up the owner's tries.

mod code;
mod password;
mod streak;
#[cfg(test)]
mod tests;

pub(crate) use code::CodeGuard;
pub(crate) use password::PasswordGuard;

use crate::address::Email;
use crate::database::Tx;
use crate::id::DeviceId;
use crate::policy::Limit;
use crate::{Call, Result};

/// Named by the address, so that one without an account is counted just the same.
#[derive(Clone)]
pub(crate) struct Counter {
    email: Email,
    trusted_device: Option<DeviceId>,
}

impl Counter {
    pub fn new(email: &Email, trusted_device: Option<DeviceId>) -> Self {
        Self { email: email.clone(), trusted_device }
    }
}

impl std::fmt::Display for Counter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.trusted_device {
            Some(device) => device.fmt(f),
            None => f.write_str(self.email.as_str()),
        }
    }
}

/// Lifts the waits on an address, for when its owner has proven the mailbox.
pub(crate) async fn forgive(call: &Call, tx: &mut Tx, email: &Email) -> Result<()> {
    streak::end_all(call, tx, email).await?;
    call.meter(Limit::FailedSignInPerCounter, Counter::new(email, None)).clear(tx).await
}
