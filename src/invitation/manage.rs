use serde::Deserialize;
use utoipa::ToSchema;

use super::{Invitation, State, select_invitation, token};
use crate::access::{Permit, Staff, can};
use crate::account::{self, Grants, store};
use crate::address::{self, Email};
use crate::audit::Action;
use crate::database::{Sql, Tx};
use crate::edit::{choice, replaced};
use crate::error::Fault;
use crate::id::{AccountId, InvitationId};
use crate::language::Language;
use crate::listing::{Filters, Listing};
use crate::mail::{self, Mail, Recipient};
use crate::{Call, Error, Result};

#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Invite {
    pub email: String,
    /// By default a plain `user`.
    pub role: Option<String>,
    /// By default the site's.
    pub language: Option<String>,
    /// Where the link leads. By default the tenant's first site.
    pub site_id: Option<String>,
}

/// It takes the place of any open invitation to the same address.
pub async fn invite(permit: &Permit<can::InviteUsers>, typed: &Invite) -> Result<Invitation> {
    let mut tx = permit.begin().await?;
    let invitation = open(permit, &mut tx, typed).await?;
    tx.commit().await?;
    Ok(invitation)
}

pub(crate) async fn open(staff: &Staff, tx: &mut Tx, typed: &Invite) -> Result<Invitation> {
    let call = &staff.call;
    let email = Email::parse(&typed.email).map_err(|fault| fault.at("email"))?;
    let grants = Grants::parse(typed.role.as_slice(), &[])
        .map_err(|error| error.renaming("roles", "role"))?;
    let site = replaced(call.site.clone(), &typed.site_id, "siteId", |id| {
        call.core
            .site(choice(id)?)
            .filter(|site| site.tenant_id == call.tenant())
            .ok_or(Fault::NotAChoice)
    })?;
    let language = replaced(site.language, &typed.language, "language", Language::parse)?;
    if !staff.may_grant(&grants) {
        return Err(Error::Forbidden);
    }
    let address = address::claim(call, tx, &email).await?;
    match store::by_email(call, tx, &email).await?.map(|found| found.account) {
        Some(account) if account.state != account::State::Unverified => {
            return Err(Fault::EmailTaken.at("email"));
        }
        Some(account) if !staff.may_act_on(&account) => return Err(Error::Forbidden),
        _ => {}
    }
    let earlier =
        call.sql(select_invitation!(" AND i.address_id = $2 AND i.state = 'open'")).bind(address);
    for earlier in earlier.all::<Invitation>(tx).await? {
        close(staff, tx, &earlier).await?;
    }
    let id = call.core.new_id();
    call.sql(
        "INSERT INTO invitations (tenant_id, id, site_id, address_id, role, language, token_hash, state, created_at, created_by, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, 'open', $8, $9, $8)",
    )
    .bind(id).bind(site.id).bind(address).bind(grants.roles().next()).bind(language).bind(token(call, id).hash()).bind(call.now()).bind(staff.id())
    .run(tx).await?;
    staff
        .did(Action::Invited, None)
        .on(id)
        .detail("role", grants.roles().next())
        .write(call, tx)
        .await?;
    send(&Call { site, ..call.clone() }, tx, id).await
}

/// Gives it its full time again.
pub async fn resend(permit: &Permit<can::InviteUsers>, id: InvitationId) -> Result<Invitation> {
    let (mut tx, invitation) = begin_on(permit, id).await?;
    if !permit.may_grant(&invitation.grants()?) {
        return Err(Error::Forbidden);
    }
    let site = permit.call.core.site(invitation.site_id).ok_or(Error::NotFound)?;
    let invitation = send(&Call { site, ..permit.call.clone() }, &mut tx, id).await?;
    permit.did(Action::InvitationResent, None).on(id).write(&permit.call, &mut tx).await?;
    tx.commit().await?;
    Ok(invitation)
}

pub async fn revoke(permit: &Permit<can::InviteUsers>, id: InvitationId) -> Result<()> {
    let (mut tx, invitation) = begin_on(permit, id).await?;
    close(permit, &mut tx, &invitation).await?;
    tx.commit().await
}

/// Newest first. The filter is `state`.
pub async fn list(
    permit: &Permit<can::InviteUsers>,
    filters: &Filters,
) -> Result<Listing<Invitation>> {
    let query = permit
        .call
        .query(select_invitation!(""))
        .filter(" AND i.state = ?", filters.parsed::<State>("state")?)
        .filter(" AND i.id < ?", filters.parsed::<InvitationId>("cursor")?)
        .push(" ORDER BY i.id DESC");
    filters
        .page(query, &mut permit.call.reader(), |invitation: &Invitation| invitation.id.to_string())
        .await
}

/// For an admin who loses rights: an invitation to a role would be a way back to them.
pub(crate) async fn revoke_those_by(tx: &mut Tx, admin: AccountId) -> Result<()> {
    let update = Sql::across_tenants(
        "UPDATE invitations SET state = 'revoked' WHERE created_by = $1 AND state = 'open' AND role IS NOT NULL",
    );
    update.bind(admin).run(tx).await.map(drop)
}

async fn begin_on(permit: &Permit<can::InviteUsers>, id: InvitationId) -> Result<(Tx, Invitation)> {
    let mut tx = permit.begin().await?;
    let invitation = get(&permit.call, &mut tx, id).await?;
    match invitation.state {
        State::Open => Ok((tx, invitation)),
        State::Revoked => Err(Error::InviteRevoked),
        State::Accepted => Err(Error::LinkInvalid),
    }
}

async fn get(call: &Call, tx: &mut Tx, id: InvitationId) -> Result<Invitation> {
    call.sql(select_invitation!(" AND i.id = $2"))
        .bind(id)
        .optional(tx)
        .await?
        .ok_or(Error::NotFound)
}

async fn close(staff: &Staff, tx: &mut Tx, invitation: &Invitation) -> Result<()> {
    if !staff.may_grant(&invitation.grants()?) {
        return Err(Error::Forbidden);
    }
    let update =
        staff.call.sql("UPDATE invitations SET state = 'revoked' WHERE tenant_id = $1 AND id = $2");
    update.bind(invitation.id).run(tx).await?;
    staff.did(Action::InvitationRevoked, None).on(invitation.id).write(&staff.call, tx).await
}

/// `call` is at the invitation's site.
async fn send(call: &Call, tx: &mut Tx, id: InvitationId) -> Result<Invitation> {
    let valid_for = call.policy().lifetimes.invitation.0;
    let update =
        call.sql("UPDATE invitations SET expires_at = $3 WHERE tenant_id = $1 AND id = $2");
    update.bind(id).bind(call.now() + valid_for).run(tx).await?;
    let invitation = get(call, tx, id).await?;
    let to = Recipient::stranger(invitation.address_id, &invitation.email, invitation.language);
    let url = call.site.url.link("/invite", &token(call, id));
    mail::enqueue_to(call, tx, to, Mail::Invitation { url, valid_for }).await?;
    Ok(invitation)
}
