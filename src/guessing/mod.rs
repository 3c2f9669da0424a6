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

use crate::account::Account;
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

/// Lifts the waits on an account whose owner has proven the mailbox. It must be locked.
pub(crate) async fn forgive(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    let mut limits = vec![Limit::FailedSignInPerCounter];
    // Rarely, or whoever has the mailbox would get endless tries at the authenticator.
    if call.meter(Limit::ForgivenCodesPerAccount, account.id).try_take(tx).await? {
        limits.extend([Limit::WrongCodePerCounter, Limit::CodeMailPerCounter]);
    }
    clear(call, tx, account, &limits).await.map(drop)
}

/// An admin's unlock. Returns whether there were wrong guesses to forgive.
pub(crate) async fn forgive_all(call: &Call, tx: &mut Tx, account: &Account) -> Result<bool> {
    for limit in [Limit::WrongPasswordSignedInPerAccount, Limit::AuthenticatorSetupPerAccount] {
        call.meter(limit, account.id).clear(tx).await?;
    }
    clear(
        call,
        tx,
        account,
        &[Limit::FailedSignInPerCounter, Limit::WrongCodePerCounter, Limit::CodeMailPerCounter],
    )
    .await
}

async fn clear(call: &Call, tx: &mut Tx, account: &Account, limits: &[Limit]) -> Result<bool> {
    let devices = call.sql("SELECT id FROM devices WHERE tenant_id = $1 AND account_id = $2");
    let devices: Vec<(DeviceId,)> = devices.bind(account.id).all(tx).await?;
    for device in devices.into_iter().map(|(id,)| Some(id)).chain([None]) {
        for &limit in limits {
            call.meter(limit, Counter::new(&account.email, device)).clear(tx).await?;
        }
    }
    // After the meters, which is the order in which a wrong guess locks them.
    streak::end_all(call, tx, &account.email).await
}

/// Lifts what strangers ran up on an address before it had a confirmed account.
pub(crate) async fn start_afresh(call: &Call, tx: &mut Tx, email: &Email) -> Result<()> {
    call.meter(Limit::FailedSignInPerCounter, Counter::new(email, None)).clear(tx).await?;
    streak::end_all(call, tx, email).await.map(drop)
}
