//! The waiting ladder and the limits on wrong passwords at sign-in.

use std::time::Duration;

use super::Counter;
use super::streak::Streak;
use crate::account::Account;
use crate::audit::Action;
use crate::database::{Reader, Tx};
use crate::geo::Anonymity;
use crate::limit::Meter;
use crate::mail::{self, Mail};
use crate::policy::Limit;
use crate::{Call, Error, Result};

pub(crate) struct PasswordGuard<'a> {
    call: &'a Call,
    streak: Streak<'a>,
    per_ip: Meter<'a>,
    per_counter: Meter<'a>,
}

impl<'a> PasswordGuard<'a> {
    pub fn new(call: &'a Call, counter: &Counter) -> Self {
        Self {
            call,
            streak: Streak::new(call, "password", counter),
            per_ip: call.meter_per_ip(Limit::FailedSignInPerIp),
            per_counter: call.meter(Limit::FailedSignInPerCounter, counter),
        }
    }

    /// Refuses while a wait or a limit holds. Asked before the password is looked at.
    pub async fn check(&self, from: &mut Reader) -> Result<()> {
        let (failures, last_at) = self.streak.read(from).await?;
        let free_at = last_at + self.wait_after(failures).ok_or(Error::LockedByGuessing)?;
        if free_at > self.call.now() {
            return Err(Error::MustWait { retry_after: free_at.since(self.call.now()) });
        }
        self.per_ip.check(from).await?;
        self.per_counter.check(from).await
    }

    /// Asks again under locks, before the guess is answered. That makes the counts exact.
    pub async fn hold(&self, tx: &mut Tx) -> Result<()> {
        self.per_ip.lock(tx).await?;
        self.streak.lock(tx).await?;
        self.check(tx).await
    }

    pub async fn needs_captcha(&self, from: &mut Reader) -> Result<bool> {
        if self.call.captcha_site_key().is_none() {
            return Ok(false);
        }
        let failures = self.streak.read(from).await?.0.max(self.per_ip.used(from).await?);
        Ok(self.call.anonymity() != Anonymity::default()
            || failures >= self.call.policy().guessing.captcha_after)
    }

    pub async fn right(&self, tx: &mut Tx) -> Result<()> {
        self.streak.end(tx).await
    }

    pub async fn wrong(&self, tx: &mut Tx, account: Option<&Account>) -> Result<()> {
        self.per_ip.count(tx).await?;
        self.per_counter.count(tx).await?;
        let failures = self.streak.extend(tx).await?;

        let threshold = self.call.policy().guessing.mail_at_wait.0;
        let is_long = |failures| self.wait_after(failures).is_none_or(|wait| wait >= threshold);
        if let Some(account) = account
            && is_long(failures)
            && !is_long(failures - 1)
        {
            Action::LockedOut
                .about(Some(account.id))
                .detail("failures", failures)
                .write(self.call, tx)
                .await?;
            mail::enqueue(self.call, tx, account, Mail::AccountLocked(self.call.whereabouts()))
                .await?;
        }
        Ok(())
    }

    /// `None` past the ladder's end: that wait has none.
    fn wait_after(&self, failures: usize) -> Option<Duration> {
        let waits = &self.call.policy().guessing.password_waits;
        match failures.checked_sub(1) {
            Some(rung) if !waits.is_empty() => {
                waits.get(rung).map(|&seconds| Duration::from_secs(seconds.into()))
            }
            _ => Some(Duration::ZERO),
        }
    }
}
