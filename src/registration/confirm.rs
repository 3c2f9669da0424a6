use super::Signup;
use crate::account::{Account, State, store};
use crate::address::Email;
use crate::audit::Action;
use crate::error::Fault;
use crate::link::{self, Link};
use crate::mail::{self, Mail};
use crate::password::{Password, PasswordHash, Verdict};
use crate::policy::Limit;
use crate::secret::Token;
use crate::sign_in::{self, Outcome};
use crate::tenant::Landing;
use crate::{Call, Error, Result, guessing};

/// What a link's page shows.
#[derive(Debug)]
pub struct Pending {
    pub email: Email,
    /// False in the browser that registered.
    pub needs_password: bool,
}

pub enum PasswordAnswer<'a> {
    /// The one chosen when registering. May be empty in the browser that registered.
    Chosen(&'a str),
    New(&'a str),
}

#[derive(Debug)]
pub struct Confirmed {
    /// `None` outside the browser that registered: there the user signs in next.
    pub sign_in: Option<Outcome>,
    pub landing: Option<Landing>,
}

/// Looks at a link without spending it.
pub async fn pending(call: &Call, token: &Token) -> Result<Pending> {
    let (account, signup) = look_up(call, token).await?;
    Ok(Pending { email: account.email, needs_password: !signup.is_from(call) })
}

pub async fn confirm(call: &Call, token: &Token, answer: PasswordAnswer<'_>) -> Result<Confirmed> {
    let (account, mut signup) = look_up(call, token).await?;
    if matches!(answer, PasswordAnswer::New(_)) && !signup.is_from(call) {
        // Nothing shows that the mailbox's owner typed these.
        (signup.name, signup.landing) = (None, None);
    }
    let password_hash = match (answer, &signup.password_hash) {
        (PasswordAnswer::Chosen(_), Some(chosen)) if signup.is_from(call) => chosen.clone(),
        (PasswordAnswer::Chosen(typed), chosen) => check_chosen(call, typed, chosen).await?,
        (PasswordAnswer::New(typed), _) => {
            let password = Password::chosen(typed, Some(&account.email));
            call.core.hasher.hash(&password.map_err(|fault| fault.at("newPassword"))?).await?
        }
    };

    let mut tx = call.begin().await?;
    let id = unverified(store::lock(call, &mut tx, account.id).await?)?.id;
    link::spend::<Signup>(call, &mut tx, token).await?;
    store::set_password(call, &mut tx, id, &password_hash).await?;
    store::set_profile(call, &mut tx, id, signup.name.as_ref(), signup.language).await?;
    store::mark_verified(call, &mut tx, id).await?;
    guessing::start_afresh(call, &mut tx, &account.email).await?;
    let account = store::get(call, &mut tx, id).await?;
    Action::EmailVerified.by(id).write(call, &mut tx).await?;
    mail::enqueue(call, &mut tx, &account, Mail::Welcome).await?;

    let sign_in = if signup.is_from(call) {
        Some(sign_in::after_registration(call, tx, &account, signup.typed_at).await?)
    } else {
        tx.commit().await?;
        None
    };
    // Checked again, because the link may have been asked for on another of the tenant's sites.
    let landing = signup.landing.and_then(|landing| call.site.landing(landing.as_str()));
    Ok(Confirmed { sign_in, landing })
}

async fn look_up(call: &Call, token: &Token) -> Result<(Account, Signup)> {
    let reader = &mut call.reader();
    let Link { account, payload } = link::peek(call, reader, token).await?;
    Ok((unverified(store::get(call, reader, account).await?)?, payload))
}

/// A link must not undo what an admin has done to the account meanwhile.
fn unverified(account: Account) -> Result<Account> {
    (account.state == State::Unverified).then_some(account).ok_or(Error::LinkInvalid)
}

async fn check_chosen(
    call: &Call,
    typed: &str,
    chosen: &Option<PasswordHash>,
) -> Result<PasswordHash> {
    let password = Password::typed(typed).map_err(|fault| fault.at("password"))?;
    let failures = call.meter_per_ip(Limit::FailedSignInPerIp);
    failures.check(&mut call.reader()).await?;
    match (call.core.verify_password(&password, chosen.clone()).await?, chosen) {
        (Verdict::Right(renewed), Some(chosen)) => {
            failures.hold(&mut call.begin().await?).await?;
            Ok(renewed.unwrap_or_else(|| chosen.clone()))
        }
        _ => {
            failures.take_now().await?;
            Err(Fault::PasswordNotTheChosenOne.at("password"))
        }
    }
}
