//! The `totp` and `totp_setup` steps.

use super::advance::{advance, refuse};
use super::attempt::Attempt;
use super::code::Answer;
use super::{Outcome, Step};
use crate::account::{self, Account};
use crate::audit::Action;
use crate::authenticator::{self, BackupCode, BackupCodes, Enrolment};
use crate::captcha::Purpose;
use crate::database::Tx;
use crate::guessing::CodeGuard;
use crate::mail::{self, Mail};
use crate::policy::Limit;
use crate::secret::{ShortCode, Token};
use crate::{Call, Error, Result};

pub(super) async fn with_totp(call: &Call, token: &Token, answer: Answer) -> Result<Outcome> {
    let call = &past_captcha(call, token).await?;
    let (mut tx, mut attempt, account, guard) = resume_guarded(call, token).await?;
    let is_right = authenticator::spend_code(call, &mut tx, &account, &answer.code).await?;
    if !guard.record(&mut tx, &account, is_right).await? {
        call.core.metrics.totp_failure.inc();
        return refuse(call, tx, Some(account.id), Error::CodeInvalid).await;
    }
    attempt.proofs.authenticator = true;
    answer.apply_to(&mut attempt);
    advance(call, tx, attempt, &account).await
}

/// Stands in for the authenticator, which then has to be set up anew.
pub async fn with_backup_code(call: &Call, token: &Token, typed: &str) -> Result<Outcome> {
    let code = BackupCode::parse(typed).map_err(|fault| fault.at("code"))?;
    let call = &past_captcha(call, token).await?;
    let (mut tx, mut attempt, account, guard) = resume_guarded(call, token).await?;
    // A code spent now would buy nothing if no set-up could follow.
    call.meter(Limit::AuthenticatorSetupPerAccount, account.id).check(&mut tx).await?;
    let is_right = authenticator::spend_backup_code(call, &mut tx, &account, &code).await?;
    if !guard.record(&mut tx, &account, is_right).await? {
        return refuse(call, tx, Some(account.id), Error::BackupCodeInvalid).await;
    }
    Action::BackupCodeUsed.by(account.id).on(attempt.id).write(call, &mut tx).await?;
    mail::enqueue(call, &mut tx, &account, Mail::BackupCodeUsed(call.whereabouts())).await?;
    attempt.proofs.backup_code = true;
    advance(call, tx, attempt, &account).await
}

pub async fn begin_setup(call: &Call, token: &Token) -> Result<Enrolment> {
    let (mut tx, attempt, account) = Attempt::resume(call, token, Step::TotpSetup).await?;
    let enrolment =
        authenticator::draft(call, &mut tx, &account, &draft_holder(call, &attempt, &account))
            .await?;
    tx.commit().await?;
    Ok(enrolment)
}

/// Without `trust_device`, what was chosen at an earlier step stands.
pub async fn finish_setup(
    call: &Call,
    token: &Token,
    typed: &str,
    trust_device: Option<bool>,
) -> Result<(BackupCodes, Outcome)> {
    let code = ShortCode::parse(typed).map_err(|fault| fault.at("code"))?;
    let (mut tx, mut attempt, account) = Attempt::resume(call, token, Step::TotpSetup).await?;
    let codes = authenticator::confirm_draft(
        call,
        &mut tx,
        &account,
        &draft_holder(call, &attempt, &account),
        &code,
    )
    .await?;
    attempt.proofs.authenticator = true;
    attempt.wishes.trust_device = trust_device.or(attempt.wishes.trust_device);
    let account = account::store::get(call, &mut tx, account.id).await?;
    Ok((codes, advance(call, tx, attempt, &account).await?))
}

/// Installing an app can outlast the step, so a browser gets the same secret when it signs in again.
fn draft_holder(call: &Call, attempt: &Attempt, account: &Account) -> String {
    match &call.client.browser_token {
        Some(browser) => format!("{} {}", browser.hash(), account.password_generation),
        None => attempt.id.to_string(),
    }
}

/// Outside any transaction, since it waits for another service.
async fn past_captcha(call: &Call, token: &Token) -> Result<Call> {
    let reader = &mut call.reader();
    let attempt = Attempt::by_token(call, reader, token).await?;
    let account = account::store::get(call, reader, attempt.account_id).await?;
    let guard = CodeGuard::for_authenticator(call, &attempt.counter(call, reader, &account).await?);
    guard.check(reader).await?;
    if guard.needs_captcha(reader).await? {
        call.past_captcha(Purpose::Login).await
    } else {
        Ok(call.clone())
    }
}

async fn resume_guarded<'a>(
    call: &'a Call,
    token: &Token,
) -> Result<(Tx, Attempt, Account, CodeGuard<'a>)> {
    let (mut tx, attempt, account) = Attempt::resume(call, token, Step::Totp).await?;
    let guard =
        CodeGuard::for_authenticator(call, &attempt.counter(call, &mut tx, &account).await?);
    guard.check(&mut tx).await?;
    Ok((tx, attempt, account, guard))
}
