use super::{Signup, this_browser};
use crate::account::{Account, State, store};
use crate::address::Email;
use crate::audit::Action;
use crate::database::Tx;
use crate::password::PasswordHash;
use crate::policy::Limit;
use crate::{Call, Result, link};

/// Mails a new link if the address awaits confirmation. Reply and limit are the same if not.
pub async fn resend_link(call: &Call, typed: &str) -> Result<Email> {
    let email = Email::parse(typed).map_err(|fault| fault.at("email"))?;
    call.meter_per_ip(Limit::ResentVerificationPerIp).take_now().await?;
    call.meter(Limit::ResentVerificationPerAddress, email.as_str()).take_now().await?;

    call.core.evenly(resend_if_unverified(call, &email)).await?;
    Ok(email)
}

async fn resend_if_unverified(call: &Call, email: &Email) -> Result<()> {
    let mut tx = call.begin().await?;
    if let Some(found) = store::by_email(call, &mut tx, email).await? {
        let account = store::lock(call, &mut tx, found.account.id).await?;
        if account.state == State::Unverified {
            let own = own_signup(call, &mut tx, &account).await?;
            let signup = own.unwrap_or_else(|| latest_signup(&account, found.password_hash));
            send(call, &mut tx, &account, signup).await?;
        }
    }
    tx.commit().await
}

/// Mails a new link to an unverified account whose password has just been typed.
pub(crate) async fn remind(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    password_hash: PasswordHash,
) -> Result<()> {
    // Past the limit the earlier mails are still good, so "we've sent you an email" stays true.
    if !call.meter(Limit::ResentVerificationPerAddress, account.email.as_str()).try_take(tx).await?
    {
        return Ok(());
    }
    let signup = Signup {
        browser: this_browser(call),
        typed_at: Some(call.now()),
        landing: own_signup(call, tx, account).await?.and_then(|own| own.landing),
        ..latest_signup(account, Some(password_hash))
    };
    send(call, tx, account, signup).await
}

/// What this browser typed, which a stranger who registered later must not replace.
async fn own_signup(call: &Call, tx: &mut Tx, account: &Account) -> Result<Option<Signup>> {
    let signups = link::open_ones::<Signup>(call, tx, account.id).await?;
    Ok(signups.into_iter().find(|signup| signup.is_from(call)))
}

fn latest_signup(account: &Account, password_hash: Option<PasswordHash>) -> Signup {
    let (name, language) = (account.name.clone(), account.language);
    Signup { password_hash, name, language, browser: None, typed_at: None, landing: None }
}

async fn send(call: &Call, tx: &mut Tx, account: &Account, signup: Signup) -> Result<()> {
    Action::VerificationResent.about(Some(account.id)).write(call, tx).await?;
    let recipient = Account { language: signup.language, ..account.clone() };
    signup.mail(call, tx, &recipient).await
}
