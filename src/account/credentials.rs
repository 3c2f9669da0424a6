//! The password of someone who is signed in: typing it again, and changing it.

use super::{Account, store};
use crate::audit::Action;
use crate::database::Tx;
use crate::error::Faults;
use crate::id::AccountId;
use crate::mail::{self, Mail};
use crate::password::{Password, PasswordHash, Verdict};
use crate::policy::Limit;
use crate::session::{self, Session};
use crate::{Call, Error, Result, device, link, sign_in};

/// Lets the session make sensitive changes for the next few minutes.
pub async fn reauthenticate(call: &Call, session: &Session, typed: &str) -> Result<()> {
    let password = Password::typed(typed).map_err(|fault| fault.at("password"))?;
    let is_right = compare(call, session, &password).await?;
    answer(call, session, is_right).await?.0.commit().await
}

pub async fn change_password(
    call: &Call,
    session: &Session,
    current: &str,
    new: &str,
) -> Result<()> {
    let mut faults = Faults::default();
    let current = faults.check("password", Password::typed(current));
    let new = faults.check("newPassword", Password::chosen(new, Some(&session.account.email)));
    let (Some(current), Some(new)) = (current, new) else { return Err(faults.into()) };

    let is_right = compare(call, session, &current).await?;
    // Also after a wrong one, or the time taken would answer a guess that the limit refuses.
    let hash = call.core.hasher.hash(&new).await?;
    let (mut tx, account) = answer(call, session, is_right).await?;
    replace_password(call, &mut tx, &account, &hash, Some(session)).await?;
    Action::PasswordChanged.by(account.id).write(call, &mut tx).await?;
    mail::enqueue(call, &mut tx, &account, Mail::PasswordChanged(call.whereabouts())).await?;
    tx.commit().await
}

/// Sets the password and voids all that the old one had earned. The account must be locked.
pub(crate) async fn replace_password(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    hash: &PasswordHash,
    keep: Option<&Session>,
) -> Result<()> {
    store::set_password(call, tx, account.id, hash).await?;
    void_access(call, tx, account.id, keep).await
}

/// Ends sessions, trust, sign-ins under way and mailed links. Only `keep` and its device are spared.
pub(crate) async fn void_access(
    call: &Call,
    tx: &mut Tx,
    account: AccountId,
    keep: Option<&Session>,
) -> Result<()> {
    session::end_all(call, tx, account, keep.map(|session| session.id)).await?;
    device::untrust_all(call, tx, account, keep.map(|session| session.device_id)).await?;
    sign_in::end_attempts(call, tx, account).await?;
    link::void_all(call, tx, account).await
}

async fn compare(call: &Call, session: &Session, password: &Password) -> Result<bool> {
    let reader = &mut call.reader();
    call.meter(Limit::WrongPasswordSignedInPerAccount, session.account.id).check(reader).await?;
    let stored = store::by_email(call, reader, &session.account.email).await?;
    let stored = stored
        .filter(|found| found.account.id == session.account.id)
        .and_then(|found| found.password_hash);
    Ok(matches!(call.core.verify_password(password, stored).await?, Verdict::Right(_)))
}

/// Counts a wrong password and refuses, or notes a right one and leaves the transaction open.
async fn answer(call: &Call, session: &Session, is_right: bool) -> Result<(Tx, Account)> {
    let (mut tx, account) = session.begin(call).await?;
    let failures = call.meter(Limit::WrongPasswordSignedInPerAccount, account.id);
    failures.hold(&mut tx).await?;
    if !is_right || account.password_generation != session.account.password_generation {
        failures.count(&mut tx).await?;
        Action::ConfirmationFailed
            .by(account.id)
            .detail("factor", "password")
            .write(call, &mut tx)
            .await?;
        return tx.commit_and_refuse(Error::InvalidCredentials).await;
    }
    session::note_password_typed(call, &mut tx, session).await?;
    Ok((tx, account))
}
