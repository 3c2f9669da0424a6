//! Email addresses: stored once per tenant, and related to whatever uses them.

mod email;
#[cfg(test)]
mod tests;

pub use email::Email;

use crate::database::{Query, Tx, text_column};
use crate::id::AddressId;
use crate::{Call, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Relation {
    Primary,
    PendingChange,
    ContactRequest,
    ContactConfirmation,
}

text_column!(Relation);

/// Finds or stores the address, and keeps other transactions off it until `tx` ends.
pub(crate) async fn claim(call: &Call, tx: &mut Tx, email: &Email) -> Result<AddressId> {
    let (id,) = call
        .sql(
            "INSERT INTO addresses (tenant_id, id, email, created_at) VALUES ($1, $2, $3, $4)
             ON CONFLICT (tenant_id, email) DO UPDATE SET created_at = addresses.created_at
             RETURNING id",
        )
        .bind(call.core.new_id::<AddressId>())
        .bind(email)
        .bind(call.now())
        .one(tx)
        .await?;
    Ok(id)
}

pub(crate) async fn relate(
    call: &Call,
    tx: &mut Tx,
    address: AddressId,
    relation: Relation,
    owner: impl Into<String>,
) -> Result<()> {
    call.sql(
        "INSERT INTO address_relations (tenant_id, owner_id, kind, address_id, created_at)
         VALUES ($1, $2, $3, $4, $5)
         ON CONFLICT (tenant_id, owner_id, kind) DO UPDATE SET address_id = $4, created_at = $5",
    )
    .bind(owner.into())
    .bind(relation)
    .bind(address)
    .bind(call.now())
    .run(tx)
    .await?;
    Ok(())
}

/// Deletes the addresses that nothing refers to any longer.
pub(crate) async fn forget_unused(call: &Call) -> Result<()> {
    const UNUSED: &str = " WHERE tenant_id = $1
        AND NOT EXISTS (SELECT 1 FROM address_relations WHERE tenant_id = $1 AND address_id = addresses.id)
        AND NOT EXISTS (SELECT 1 FROM mail_events WHERE tenant_id = $1 AND address_id = addresses.id)
        AND NOT EXISTS (SELECT 1 FROM invitations WHERE tenant_id = $1 AND address_id = addresses.id)";
    let statement = |start| Query::across_tenants(start).push(UNUSED).bind(call.tenant());
    // The search is long, so it runs outside the transaction.
    let unused: Vec<(AddressId,)> =
        statement("SELECT id FROM addresses").sql().all(&mut call.reader()).await?;
    for ids in unused.chunks(100) {
        let mut tx = call.begin().await?;
        statement("DELETE FROM addresses")
            .push(" AND id IN ")
            .list(ids.iter().map(|(id,)| id))
            .sql()
            .run(&mut tx)
            .await?;
        tx.commit().await?;
    }
    Ok(())
}
