use serde::{Deserialize, Serialize};

use super::ROLE;
use crate::account::{self, Account, State, store};
use crate::address::Email;
use crate::audit::Action;
use crate::link::{self, Link};
use crate::mail::{self, Mail};
use crate::password::Password;
use crate::secret::Token;
use crate::sign_in::{self, Outcome};
use crate::{Call, Error, Result, guessing};

#[derive(Serialize, Deserialize)]
struct Rescue {}

impl link::Payload for Rescue {
    const PURPOSE: &str = "owner_rescue";
    const PAGE: &str = "/recover";
}

/// Returns the URL. Nothing changes until it is followed.
pub async fn issue_rescue_link(call: &Call, email: &str) -> Result<String> {
    let email = Email::parse(email).map_err(|fault| fault.at("email"))?;
    let mut tx = call.begin().await?;
    let account = store::lock_by_email(call, &mut tx, &email)
        .await?
        .filter(is_owner)
        .ok_or(Error::NotFound)?;
    let link = Link { account: account.id, payload: Rescue {} };
    let url = link::issue(call, &mut tx, link, call.policy().lifetimes.reset_link.0, None).await?;
    Action::RescueLinkIssued.about(Some(account.id)).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok(url)
}

/// Whose link it is. Looking spends nothing.
pub async fn pending_rescue(call: &Call, token: &Token) -> Result<Account> {
    let reader = &mut call.reader();
    let link = link::peek::<Rescue>(call, reader, token).await?;
    Some(store::get(call, reader, link.account).await?).filter(is_owner).ok_or(Error::LinkInvalid)
}

/// Sets the password and lifts whatever keeps the owner out. The sign-in goes on with setting up
/// a new authenticator.
pub async fn rescue(call: &Call, token: &Token, new: &str) -> Result<Outcome> {
    let account = pending_rescue(call, token).await?;
    let password =
        Password::chosen(new, Some(&account.email)).map_err(|fault| fault.at("newPassword"))?;
    let hash = call.core.hasher.hash(&password).await?;

    let mut tx = call.begin().await?;
    let account = Some(store::lock(call, &mut tx, account.id).await?)
        .filter(is_owner)
        .ok_or(Error::LinkInvalid)?;
    link::spend::<Rescue>(call, &mut tx, token).await?;
    account::replace_password(call, &mut tx, &account, &hash, None).await?;
    guessing::forgive(call, &mut tx, &account).await?;
    crate::device::lift_own_block(call, &mut tx, account.id).await?;
    call.meter(crate::policy::Limit::AuthenticatorSetupPerAccount, account.id)
        .clear(&mut tx)
        .await?;
    call.sql("UPDATE accounts SET state = $3, valid_until = NULL, delete_at = NULL WHERE tenant_id = $1 AND id = $2")
        .bind(account.id)
        .bind(State::Active)
        .run(&mut tx)
        .await?;
    let account = store::get(call, &mut tx, account.id).await?;
    Action::PasswordReset.by(account.id).detail("by", "rescue link").write(call, &mut tx).await?;
    mail::enqueue(call, &mut tx, &account, Mail::PasswordChanged(call.whereabouts())).await?;
    sign_in::after_console_link(call, tx, &account).await
}

fn is_owner(account: &Account) -> bool {
    account.state != State::Anonymised && account.grants.roles().any(|role| role == ROLE)
}
