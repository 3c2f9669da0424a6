use super::{Reset, code_hash, may_reset};
use crate::account::{Account, store};
use crate::address::Email;
use crate::audit::Action;
use crate::database::Tx;
use crate::language::Language;
use crate::link::{self, Link};
use crate::mail::{self, Mail};
use crate::policy::Limit;
use crate::secret::ShortCode;
use crate::{Call, Result};

/// Reply, limits and time taken are the same whether or not the address has an account.
pub async fn forgot_password(call: &Call, typed: &str) -> Result<Email> {
    let email = Email::parse(typed).map_err(|fault| fault.at("email"))?;
    call.meter_per_ip(Limit::ForgotPasswordPerIp).take_now().await?;
    call.meter(Limit::ForgotPasswordPerAddress, email.as_str()).take_now().await?;
    call.core.evenly(mail_if_known(call, &email)).await?;
    Ok(email)
}

pub fn mail_is_on_its_way(language: Language) -> String {
    language.text("reset-on-its-way", &[])
}

async fn mail_if_known(call: &Call, email: &Email) -> Result<()> {
    let mut tx = call.begin().await?;
    let account = store::lock_by_email(call, &mut tx, email).await?;
    let Some(account) = account.filter(may_reset) else { return Ok(()) };

    mail_reset(call, &mut tx, &account).await?;
    Action::PasswordResetRequested.about(Some(account.id)).write(call, &mut tx).await?;
    tx.commit().await
}

pub(crate) async fn mail_reset(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    let lifetimes = &call.policy().lifetimes;
    let (valid_for, code_valid_for) = (lifetimes.reset_link.0, lifetimes.reset_code.0);
    let code = ShortCode::new(call.core.random());
    let link = Link { account: account.id, payload: Reset {} };
    let url = link::issue(call, tx, link, valid_for, Some(code_hash(call, account, &code))).await?;
    mail::enqueue(call, tx, account, Mail::PasswordReset { url, code, valid_for, code_valid_for })
        .await
}
