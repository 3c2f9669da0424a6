//! The limits on wrong second-factor codes. The account's lock makes them exact.

use super::Counter;
use super::streak::Streak;
use crate::account::Account;
use crate::audit::Action;
use crate::database::{Reader, Tx};
use crate::limit::Meter;
use crate::mail::{self, Mail};
use crate::policy::Limit;
use crate::{Call, Error, Result};

pub(crate) struct CodeGuard<'a> {
    call: &'a Call,
    meter: Meter<'a>,
    /// A mailed code has none, since it dies after a few tries anyway.
    streak: Option<Streak<'a>>,
}

impl<'a> CodeGuard<'a> {
    pub fn for_mailed_code(call: &'a Call, counter: &Counter) -> Self {
        Self { call, meter: call.meter(Limit::WrongCodePerCounter, counter), streak: None }
    }

    pub fn for_authenticator(call: &'a Call, counter: &Counter) -> Self {
        let streak = Some(Streak::new(call, "authenticator", counter));
        Self { streak, ..Self::for_mailed_code(call, counter) }
    }

    pub async fn check(&self, from: &mut Reader) -> Result<()> {
        if let Some(streak) = &self.streak {
            let rules = &self.call.policy().guessing;
            let (failures, last_at) = streak.read(from).await?;
            let retry_after = (last_at + rules.code_pause.0).since(self.call.now());
            if failures > 0 && failures % rules.code_pause_after == 0 && !retry_after.is_zero() {
                return Err(Error::RateLimited { retry_after });
            }
        }
        self.meter.check(from).await
    }

    pub async fn needs_captcha(&self, from: &mut Reader) -> Result<bool> {
        let Some(streak) = &self.streak else { return Ok(false) };
        Ok(streak.read(from).await?.0 >= self.call.policy().guessing.code_pause_after.get())
    }

    /// Counts the guess, and passes `is_right` on.
    pub async fn record(&self, tx: &mut Tx, account: &Account, is_right: bool) -> Result<bool> {
        match &self.streak {
            Some(streak) if is_right => streak.end(tx).await?,
            Some(streak) => streak.extend(tx).await.map(drop)?,
            None => {}
        }
        if !is_right {
            self.meter.count(tx).await?;
            if self.meter.used(tx).await? == self.call.policy().guessing.mail_at_wrong_codes {
                Action::ManyWrongCodes.about(Some(account.id)).write(self.call, tx).await?;
                mail::enqueue(
                    self.call,
                    tx,
                    account,
                    Mail::ManyWrongCodes(self.call.whereabouts()),
                )
                .await?;
            }
        }
        Ok(is_right)
    }
}
