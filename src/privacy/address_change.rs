//! Changing an account's address: confirmed by the new one, with a notice to the old.

use serde::{Deserialize, Serialize};

use super::displace;
use crate::account::{Account, State, search, store};
use crate::address::{self, Email, Relation};
use crate::audit::Action;
use crate::database::Tx;
use crate::error::Fault;
use crate::link::{self, Link};
use crate::mail::{self, Mail, Recipient};
use crate::policy::Limit;
use crate::secret::Token;
use crate::session::{self, Session};
use crate::{Call, Error, Result, sign_in};

#[derive(Serialize, Deserialize)]
struct NewAddress {
    email: Email,
}

impl link::Payload for NewAddress {
    const PURPOSE: &str = "address_change";
    const PAGE: &str = "/confirm-address";
}

/// The reply is the same whether or not the address is taken; its mailbox learns that at the link.
pub async fn request_address(call: &Call, session: &Session, typed: &str) -> Result<Email> {
    if !call.policy().address_change {
        return Err(Error::Forbidden);
    }
    let email = Email::parse(typed).map_err(|fault| fault.at("email"))?;
    session.require_fresh_password(call)?;
    let mut tx = call.begin().await?;
    let address = address::claim(call, &mut tx, &email).await?;
    tx.lock(session.account.id).await?;
    let account = session::live(call, &mut tx, session.id).await?.account;
    if email == account.email {
        return Err(Fault::EmailUnchanged.at("email"));
    }
    call.meter(Limit::AddressChangePerAccount, account.id).take(&mut tx).await?;
    link::spend_all::<NewAddress>(call, &mut tx, account.id).await?;
    address::relate(call, &mut tx, address, Relation::PendingChange, account.id).await?;
    let valid_for = call.policy().lifetimes.verification_link.0;
    let link = Link { account: account.id, payload: NewAddress { email: email.clone() } };
    let url = link::issue(call, &mut tx, link, valid_for, None).await?;
    let to = Recipient {
        account: Some(account.id),
        ..Recipient::stranger(address, &email, account.language)
    };
    mail::enqueue_to(call, &mut tx, to, Mail::AddressChange { url, valid_for }).await?;
    Action::AddressChangeRequested.by(account.id).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok(email)
}

/// The new address. Looking spends nothing.
pub async fn pending_address(call: &Call, token: &Token) -> Result<Email> {
    Ok(link::peek::<NewAddress>(call, &mut call.reader(), token).await?.payload.email)
}

pub async fn confirm_address(call: &Call, token: &Token) -> Result<()> {
    let Link { account, payload } =
        link::peek::<NewAddress>(call, &mut call.reader(), token).await?;
    let mut tx = call.begin().await?;
    // It may lock a second account.
    tx.lock_admin_changes().await?;
    address::claim(call, &mut tx, &payload.email).await?;
    let account = store::lock(call, &mut tx, account).await?;
    link::spend::<NewAddress>(call, &mut tx, token).await?;
    if !call.policy().address_change || account.admit(call.now()).is_err() {
        return Err(Error::LinkInvalid);
    }
    move_to_address(call, &mut tx, &account, &payload.email).await.map_err(
        |error| match error {
            Error::Invalid(_) => Error::AddressTaken,
            other => other,
        },
    )?;
    search::index_for_search(call, &mut tx, &Account { email: payload.email, ..account.clone() })
        .await?;
    store::note_edit(call, &mut tx, account.id, Some(account.id)).await?;
    Action::AddressChanged.by(account.id).write(call, &mut tx).await?;
    tx.commit().await
}

/// Needs the lock on admins' changes, and the account's. What was mailed to the old address is void.
pub(crate) async fn move_to_address(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    email: &Email,
) -> Result<()> {
    if let Some(holder) = store::lock_by_email(call, tx, email).await? {
        if !holder.is_mere_registration() {
            return Err(Fault::EmailTaken.at("email"));
        }
        displace(call, tx, &holder).await?;
    }
    let address = address::claim(call, tx, email).await?;
    call.sql("DELETE FROM address_relations WHERE tenant_id = $1 AND owner_id = $2 AND kind = $3")
        .bind(account.id)
        .bind(Relation::PendingChange)
        .run(tx)
        .await?;
    address::relate(call, tx, address, Relation::Primary, account.id).await?;
    link::void_all(call, tx, account.id).await?;
    sign_in::end_attempts(call, tx, account.id).await?;
    if account.state == State::Unverified {
        return Ok(());
    }
    mail::enqueue(call, tx, account, Mail::AddressChanged { to: email.clone() }).await
}
