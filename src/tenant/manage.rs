//! Creating and editing tenants.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::site_edit::{self, SiteEdit};
use super::{Site, logo};
use crate::access::{Needs, Permit, Role, Staff, can};
use crate::account::Name;
use crate::audit::{Action, Entry};
use crate::database::{Flag, Query, Sql, Tx};
use crate::edit::{Edited, check_version};
use crate::id::TenantId;
use crate::invitation::{self, Invite};
use crate::listing::{Filters, Listing};
use crate::{Call, Result};

#[derive(Clone, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct Tenant {
    pub id: TenantId,
    pub name: String,
    #[sqlx(try_from = "Flag")]
    pub is_agency: bool,
    #[sqlx(flatten)]
    #[serde(flatten)]
    pub edited: Edited,
}

macro_rules! select_tenant {
    ($rest:literal) => {
        concat!("SELECT id, name, is_agency, version, created_at, created_by, updated_at, updated_by FROM tenants ", $rest)
    };
}

/// A customer and its first site.
#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewTenant {
    pub name: String,
    pub url: String,
    /// Like `#0f6b5c`.
    pub accent: Option<String>,
    pub language: Option<String>,
    /// Who is to be invited as its first admin.
    pub admin_email: Option<String>,
    /// PNG, JPEG, WebP, GIF or SVG.
    #[serde(skip)]
    pub logo: Option<Vec<u8>>,
}

/// All of it, or nothing.
pub async fn create(permit: &Permit<can::ManageTenants>, typed: NewTenant) -> Result<Tenant> {
    let name = Name::required(&typed.name).map_err(|fault| fault.at("name"))?;
    let (core, mut tx) = (&permit.call.core, permit.begin().await?);
    let id: TenantId = core.new_id();
    Sql::across_tenants("INSERT INTO tenants (id, name, created_at, created_by, updated_at, updated_by) VALUES ($1, $2, $3, $4, $3, $4)")
        .bind(id).bind(&name).bind(core.now()).bind(permit.id()).run(&mut tx).await?;
    let blank = Site {
        tenant_id: id,
        policy: Arc::new(core.default_policy().clone()),
        ..site_edit::blank(&permit.call)
    };
    let staff = permit.at(blank.clone());
    staff.did(Action::TenantCreated, None).write(&staff.call, &mut tx).await?;
    let site = SiteEdit {
        name: Some(typed.name),
        url: Some(typed.url),
        accent: typed.accent,
        language: typed.language,
        ..SiteEdit::default()
    };
    let staff = permit.at(site_edit::insert(&staff, &mut tx, blank, &site).await?);
    if let Some(file) = typed.logo {
        logo::store(&staff.call, &mut tx, staff.call.site.id, Some(&file)).await?;
    }
    if let Some(email) = typed.admin_email.filter(|email| !email.trim().is_empty()) {
        let invite =
            Invite { email, role: Some(Role::Admin.name().to_owned()), ..Invite::default() };
        invitation::open(&staff, &mut tx, &invite)
            .await
            .map_err(|error| error.renaming("email", "adminEmail"))?;
    }
    tx.commit().await?;
    core.reload_sites().await?;
    get(&staff).await
}

/// Oldest first, so the agency leads.
pub async fn list(
    permit: &Permit<can::ManageTenants>,
    filters: &Filters,
) -> Result<Listing<Tenant>> {
    let query = Query::across_tenants(select_tenant!(""))
        .filter("WHERE id > ?", filters.parsed::<TenantId>("cursor")?);
    filters
        .page(query.push(" ORDER BY id"), &mut permit.call.reader(), |tenant: &Tenant| {
            tenant.id.to_string()
        })
        .await
}

/// The one that is being worked on.
pub async fn get(staff: &Staff) -> Result<Tenant> {
    Sql::across_tenants(select_tenant!("WHERE id = $1"))
        .bind(staff.tenant())
        .one(&mut staff.call.reader())
        .await
}

pub async fn rename(
    permit: &Permit<can::ManageTenants>,
    name: &str,
    version: Option<i64>,
) -> Result<Tenant> {
    permit.require(crate::access::Permission::EditSites)?;
    let name = Name::required(name).map_err(|fault| fault.at("name"))?;
    let mut tx = begin_edit(permit, version).await?;
    Sql::across_tenants("UPDATE tenants SET name = $2 WHERE id = $1")
        .bind(permit.tenant())
        .bind(&name)
        .run(&mut tx)
        .await?;
    finish_edit(permit, tx, permit.did(Action::TenantRenamed, None).detail("name", name)).await?;
    get(permit).await
}

pub(crate) async fn begin_edit(permit: &Permit<impl Needs>, version: Option<i64>) -> Result<Tx> {
    let mut tx = permit.begin().await?;
    let update = Sql::across_tenants(
        "UPDATE tenants SET version = version + 1, updated_at = $2, updated_by = $3 WHERE id = $1 RETURNING version - 1",
    );
    let (stored,) =
        update.bind(permit.tenant()).bind(permit.call.now()).bind(permit.id()).one(&mut tx).await?;
    check_version(stored, version)?;
    Ok(tx)
}

/// Commits a change to what nodes hold in memory. This one sees it at once.
pub(crate) async fn finish_edit(staff: &Staff, mut tx: Tx, entry: Entry) -> Result<()> {
    let call: &Call = &staff.call;
    entry.write(call, &mut tx).await?;
    tx.commit().await?;
    call.core.reload_sites().await
}
