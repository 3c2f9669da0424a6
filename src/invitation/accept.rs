use super::{Invitation, State, select_invitation};
use crate::account::{self, Name, store};
use crate::audit::Action;
use crate::database::Reader;
use crate::error::Faults;
use crate::mail::{self, Mail};
use crate::password::Password;
use crate::secret::Token;
use crate::sign_in::{self, Outcome};
use crate::{Call, Error, Result, address, authenticator, guessing};

/// As typed.
pub struct Acceptance<'a> {
    pub token: &'a str,
    pub password: &'a str,
    pub name: &'a str,
}

/// Looking spends nothing.
pub async fn pending(call: &Call, token: &str) -> Result<Invitation> {
    usable(call, &mut call.reader(), token).await
}

/// Confirms the address, discards whatever someone had registered with it, and signs in.
pub async fn accept(call: &Call, typed: Acceptance<'_>) -> Result<Outcome> {
    let email = pending(call, typed.token).await?.email;
    let mut faults = Faults::default();
    let password = faults.check("password", Password::chosen(typed.password, Some(&email)));
    let name = faults.check("name", Name::parse(typed.name));
    let (Some(password), Some(name)) = (password, name) else { return Err(faults.into()) };
    let hash = call.core.hasher.hash(&password).await?;

    let mut tx = call.begin().await?;
    // So that revoking it, or locking its account, comes wholly before or after.
    tx.lock_admin_changes().await?;
    let address = address::claim(call, &mut tx, &email).await?;
    store::lock_by_email(call, &mut tx, &email).await?;
    let invitation = usable(call, &mut tx, typed.token).await?;
    let account =
        store::lock_or_insert(call, &mut tx, &email, address, invitation.language).await?;
    let id = account.id;
    account::replace_password(call, &mut tx, &account, &hash, None).await?;
    authenticator::remove(call, &mut tx, &account).await?;
    guessing::start_afresh(call, &mut tx, &email).await?;
    store::set_profile(call, &mut tx, id, name.as_ref(), invitation.language).await?;
    store::mark_verified(call, &mut tx, id).await?;
    store::add_grants(call, &mut tx, id, &invitation.grants()?, invitation.created_by).await?;
    call.sql("UPDATE invitations SET state = 'accepted', account_id = $3 WHERE tenant_id = $1 AND id = $2")
        .bind(invitation.id).bind(id).run(&mut tx).await?;
    let account = store::get(call, &mut tx, id).await?;
    Action::InvitationAccepted
        .by(id)
        .on(invitation.id)
        .detail("role", &invitation.role)
        .write(call, &mut tx)
        .await?;
    mail::enqueue(call, &mut tx, &account, Mail::Welcome).await?;
    sign_in::after_registration(call, tx, &account, Some(call.now())).await
}

async fn usable(call: &Call, from: &mut Reader, token: &str) -> Result<Invitation> {
    let token = Token::parse(token).ok_or(Error::LinkInvalid)?;
    let select = call.sql(select_invitation!(" AND i.token_hash = $2")).bind(token.hash());
    let invitation: Invitation = select.optional(from).await?.ok_or(Error::LinkInvalid)?;
    // It must not undo a lock, nor replace the password of an account that is in use by now.
    let account = store::by_email(call, from, &invitation.email).await?;
    let is_free = account.is_none_or(|found| found.account.state == account::State::Unverified);
    match invitation.state {
        State::Revoked => Err(Error::InviteRevoked),
        State::Open if !inviter_is_in_office(call, from, &invitation).await? => {
            Err(Error::InviteRevoked)
        }
        State::Open if is_free && invitation.expires_at.0 > call.now() => Ok(invitation),
        _ => Err(Error::LinkInvalid),
    }
}

/// A licence can end without anyone acting, so an invitation to a role asks at the last moment.
async fn inviter_is_in_office(
    call: &Call,
    from: &mut Reader,
    invitation: &Invitation,
) -> Result<bool> {
    let Some(inviter) = invitation.created_by.filter(|_| invitation.role.is_some()) else {
        return Ok(true);
    };
    let select = call.sql("SELECT COUNT(*) FROM accounts WHERE tenant_id IN ($1, $2) AND id = $3 AND (valid_until IS NULL OR valid_until > $4)");
    Ok(select
        .bind(call.core.first_site().tenant_id)
        .bind(inviter)
        .bind(call.now())
        .one::<(i64,)>(from)
        .await?
        .0
        > 0)
}
