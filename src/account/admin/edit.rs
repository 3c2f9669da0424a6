use serde::Deserialize;
use utoipa::ToSchema;

use super::find::{Record, record};
use crate::access::{self, Needs, Permission, Permit, can};
use crate::account::{Account, Grants, Name, search, store};
use crate::address::Email;
use crate::audit::{Action, Reason};
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::edit::{changed, clearable, replaced};
use crate::error::Fault;
use crate::id::AccountId;
use crate::language::Language;
use crate::policy::Span;
use crate::{Error, Result, invitation, privacy};

/// What is left out stays as it is.
#[derive(Default, Deserialize, ToSchema)]
#[serde(default, rename_all = "camelCase")]
#[schema(as = UserEdit)]
pub struct Edit {
    pub version: Option<i64>,
    pub email: Option<String>,
    #[serde(deserialize_with = "clearable")]
    pub name: Option<String>,
    pub language: Option<String>,
    /// Like `8h` or `14d`. Null for the tenant's.
    #[serde(deserialize_with = "clearable")]
    pub session_length: Option<String>,
    /// The end of its licence: a date or a time, or null for none. Needs `licences:manage`.
    #[serde(deserialize_with = "clearable")]
    pub valid_until: Option<String>,
}

/// The licence end needs one permission, and the rest another.
pub async fn edit(permit: &Permit<can::ViewUsers>, id: AccountId, typed: &Edit) -> Result<Record> {
    let edits_profile = [&typed.email, &typed.name, &typed.language, &typed.session_length]
        .iter()
        .any(|value| value.is_some());
    if typed.valid_until.is_some() {
        permit.require(Permission::ManageLicences)?;
    }
    if edits_profile || typed.valid_until.is_none() {
        permit.require(Permission::EditUsers)?;
    }
    let call = &permit.call;
    let mut tx = permit.begin().await?;
    // An address is claimed before its account is locked, as everywhere.
    let email =
        typed.email.as_deref().map(Email::parse).transpose().map_err(|fault| fault.at("email"))?;
    if let Some(email) = &email {
        crate::address::claim(call, &mut tx, email).await?;
    }
    let before = permit.lock(&mut tx, id).await?;
    store::check_version(call, &mut tx, id, typed.version).await?;
    let longest = call.policy().lifetimes.remembered_session;
    let after = Account {
        email: email.unwrap_or_else(|| before.email.clone()),
        name: changed(before.name.clone(), &typed.name, "name", Name::required)?,
        language: replaced(before.language, &typed.language, "language", Language::parse)?,
        valid_until: changed(
            before.valid_until,
            &typed.valid_until,
            "validUntil",
            Timestamp::parse_end,
        )?,
        session_seconds: changed(
            before.session_seconds,
            &typed.session_length,
            "sessionLength",
            |text| {
                let span = Span::parse(text)?;
                span.0
                    .as_secs()
                    .try_into()
                    .ok()
                    .filter(|_| span.0 <= longest.0)
                    .ok_or(Fault::SessionTooLong)
            },
        )?,
        ..before.clone()
    };
    let fields: Vec<&str> = [
        ("email", after.email != before.email),
        ("name", after.name != before.name),
        ("language", after.language != before.language),
        ("valid_until", after.valid_until != before.valid_until),
        ("session_length", after.session_seconds != before.session_seconds),
    ]
    .into_iter()
    .filter_map(|(field, differs)| differs.then_some(field))
    .collect();
    if fields.is_empty() {
        return record(call, &mut tx, id).await;
    }
    if after.email != before.email {
        privacy::move_to_address(call, &mut tx, &before, &after.email).await?;
    }
    call.sql("UPDATE accounts SET name = $3, language = $4, valid_until = $5, session_seconds = $6 WHERE tenant_id = $1 AND id = $2")
        .bind(id).bind(&after.name).bind(after.language).bind(after.valid_until).bind(after.session_seconds)
        .run(&mut tx).await?;
    search::index_for_search(call, &mut tx, &after).await?;
    if after.valid_until.is_some() {
        access::keep_an_owner(call, &mut tx, &before).await?;
    }
    let entry = permit.did(Action::AccountEdited, Some(id)).detail("fields", fields);
    entry
        .detail("valid_until", after.valid_until.map(Timestamp::rfc3339))
        .write(call, &mut tx)
        .await?;
    permit.finish_edit(tx, id).await
}

#[derive(Default, Deserialize, ToSchema)]
pub struct GrantsEdit {
    pub version: Option<i64>,
    /// All that it is to hold. Every account is a `user`.
    pub roles: Vec<String>,
    /// Single ones beside its roles. If left out, they stay.
    pub permissions: Option<Vec<String>>,
    pub reason: Option<String>,
}

pub async fn set_grants(
    permit: &Permit<can::SetRoles>,
    id: AccountId,
    typed: &GrantsEdit,
) -> Result<Record> {
    let call = &permit.call;
    let reason = Reason::parse(typed.reason.as_deref())?;
    let (mut tx, before) = permit.begin_on(id).await?;
    store::check_version(call, &mut tx, id, typed.version).await?;
    let kept: Vec<String> = before.grants.permissions().map(str::to_owned).collect();
    let grants = Grants::parse(&typed.roles, typed.permissions.as_ref().unwrap_or(&kept))?;
    if !permit.may_grant(&grants) {
        return Err(Error::Forbidden);
    }
    call.sql("DELETE FROM account_grants WHERE tenant_id = $1 AND account_id = $2")
        .bind(id)
        .run(&mut tx)
        .await?;
    store::add_grants(call, &mut tx, id, &grants, permit.id()).await?;
    access::keep_an_owner(call, &mut tx, &before).await?;
    if !before.grants.all_permissions().is_subset(&grants.all_permissions()) {
        invitation::revoke_those_by(&mut tx, id).await?;
    }
    let entry = permit
        .did(Action::RolesChanged, Some(id))
        .detail("from", &before.grants)
        .detail("to", &grants);
    entry.detail("reason", reason).write(call, &mut tx).await?;
    permit.finish_edit(tx, id).await
}

impl<P: Needs> Permit<P> {
    /// Notes who has changed the account, and commits.
    pub(crate) async fn finish_edit(&self, mut tx: Tx, id: AccountId) -> Result<Record> {
        store::note_edit(&self.call, &mut tx, id, self.id()).await?;
        let record = record(&self.call, &mut tx, id).await?;
        tx.commit().await?;
        Ok(record)
    }
}
