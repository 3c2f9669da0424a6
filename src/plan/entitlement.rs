use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::access::{Permit, can};
use crate::audit::Action;
use crate::database::{Json, Reader, Sql};
use crate::error::Fault;
use crate::{Error, Result, tenant};

const MOST: usize = 100;
const LONGEST_NAME: usize = 64;

/// A switch or a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(untagged)]
#[schema(as = EntitlementValue)]
pub enum Grant {
    Switch(bool),
    Number(u64),
}

impl Grant {
    pub fn parse(typed: &str) -> Result<Self, Fault> {
        match typed.trim().to_lowercase().as_str() {
            "on" | "an" | "true" => Ok(Self::Switch(true)),
            "off" | "aus" | "false" => Ok(Self::Switch(false)),
            number => number.parse().map(Self::Number).map_err(|_| Fault::GrantMalformed),
        }
    }

    /// On, or more than none.
    pub fn is_given(self) -> bool {
        !matches!(self, Self::Switch(false) | Self::Number(0))
    }

    pub(super) fn is_like(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Entitlement {
    pub free: Grant,
    pub pro: Grant,
}

pub type Entitlements = BTreeMap<String, Entitlement>;

#[derive(Deserialize, ToSchema)]
pub struct EntitlementEdit {
    /// The tenant's.
    pub version: Option<i64>,
    /// Lower-case letters, digits and underscores.
    pub name: String,
    pub free: Grant,
    pub pro: Grant,
}

/// With the tenant's version, and not from a node's memory, which can lag.
pub async fn entitlements(permit: &Permit<can::ManagePlans>) -> Result<(i64, Entitlements)> {
    stored(permit, &mut permit.call.reader()).await
}

async fn stored(
    permit: &Permit<can::ManagePlans>,
    from: &mut Reader,
) -> Result<(i64, Entitlements)> {
    let select = Sql::across_tenants("SELECT version, entitlements FROM tenants WHERE id = $1");
    let (version, Json(all)) = select.bind(permit.tenant()).one(from).await?;
    Ok((version, all))
}

/// Adds one, or changes the one with that name.
pub async fn define(
    permit: &Permit<can::ManagePlans>,
    typed: &EntitlementEdit,
) -> Result<Entitlements> {
    let (name, free, pro) = (typed.name.trim(), typed.free, typed.pro);
    let is_plain = name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
    if !is_plain || !(1..=LONGEST_NAME).contains(&name.len()) {
        return Err(Fault::EntitlementNameMalformed.at("name"));
    }
    if !pro.is_like(free) {
        return Err(Fault::GrantOfOtherKind.at("pro"));
    }
    change(permit, typed.version, name, Some(Entitlement { free, pro })).await
}

pub async fn undefine(permit: &Permit<can::ManagePlans>, name: &str) -> Result<Entitlements> {
    change(permit, None, name, None).await
}

async fn change(
    permit: &Permit<can::ManagePlans>,
    version: Option<i64>,
    name: &str,
    to: Option<Entitlement>,
) -> Result<Entitlements> {
    let mut tx = tenant::begin_edit(permit, version).await?;
    let (_, mut all) = stored(permit, &mut tx).await?;
    match to {
        Some(entitlement) => drop(all.insert(name.to_owned(), entitlement)),
        None => drop(all.remove(name).ok_or(Error::NotFound)?),
    }
    if all.len() > MOST {
        return Err(Fault::TooMany.at("name"));
    }
    Sql::across_tenants("UPDATE tenants SET entitlements = $2 WHERE id = $1")
        .bind(permit.tenant())
        .bind(Json(&all))
        .run(&mut tx)
        .await?;
    let entry = permit.did(Action::EntitlementsChanged, None).detail("name", name).detail("to", to);
    tenant::finish_edit(permit, tx, entry).await?;
    Ok(all)
}
