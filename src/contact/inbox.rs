use serde::Serialize;
use utoipa::ToSchema;

use crate::access::{Permit, can};
use crate::address::Email;
use crate::audit::Action;
use crate::calendar::Moment;
use crate::database::{Reader, Sql, Tx};
use crate::id::{AddressId, ContactId, SiteId};
use crate::listing::{Filters, Listing};
use crate::{Call, Error, Result};

#[derive(Clone, Debug, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct ContactMessage {
    pub id: ContactId,
    pub site_id: SiteId,
    pub name: String,
    /// As typed. Nobody has shown that it is theirs.
    pub email: Email,
    pub message: String,
    pub created_at: Moment,
}

const SELECT: &str =
    "SELECT c.id, c.site_id, c.name, e.email, c.message, c.created_at FROM contact_messages c
    JOIN address_relations r ON r.tenant_id = c.tenant_id AND r.owner_id = c.id
    JOIN addresses e ON e.tenant_id = r.tenant_id AND e.id = r.address_id WHERE c.tenant_id = $1";

/// Newest first.
pub async fn inbox(
    permit: &Permit<can::ManageMail>,
    filters: &Filters,
) -> Result<Listing<ContactMessage>> {
    let cursor = filters.parsed::<ContactId>("cursor")?;
    let query =
        permit.call.query(SELECT).filter(" AND c.id < ?", cursor).push(" ORDER BY c.id DESC");
    filters
        .page(query, &mut permit.call.reader(), |message: &ContactMessage| message.id.to_string())
        .await
}

pub async fn delete(permit: &Permit<can::ManageMail>, id: ContactId) -> Result<()> {
    let (call, mut tx) = (&permit.call, permit.begin().await?);
    if !remove(call, &mut tx, id).await? {
        return Err(Error::NotFound);
    }
    permit.did(Action::ContactMessageDeleted, None).write(call, &mut tx).await?;
    tx.commit().await
}

/// Returns whether it was there.
async fn remove(call: &Call, tx: &mut Tx, id: ContactId) -> Result<bool> {
    if call
        .sql("DELETE FROM contact_messages WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .run(tx)
        .await?
        == 0
    {
        return Ok(false);
    }
    call.sql("DELETE FROM address_relations WHERE tenant_id = $1 AND owner_id = $2")
        .bind(id)
        .run(tx)
        .await?;
    // An unsent notification holds a copy, perhaps in the agency's tenant.
    Sql::across_tenants("DELETE FROM mail_events WHERE about_id = $1").bind(id).run(tx).await?;
    Ok(true)
}

/// The messages sent under an address and its consent, for a data export.
pub(crate) async fn of_address(call: &Call, address: AddressId) -> Result<serde_json::Value> {
    let reader = &mut call.reader();
    let select = call.query(SELECT).with(" AND r.address_id = ? ORDER BY c.id DESC", address);
    let messages: Vec<ContactMessage> = select.sql().all(reader).await?;
    Ok(
        serde_json::json!({ "messages": messages, "consent": super::consent::at_address(call, reader, address).await? }),
    )
}

/// Whether [`erase_address`] would find anything.
pub(crate) async fn knows(call: &Call, from: &mut Reader, address: AddressId) -> Result<bool> {
    let select = call.sql(
        "SELECT owner_id FROM address_relations WHERE tenant_id = $1 AND address_id = $2 AND kind LIKE 'contact%'
         UNION ALL SELECT e.id FROM addresses e JOIN tenants t ON t.id = e.tenant_id AND t.contact_email = e.email
         WHERE e.tenant_id = $1 AND e.id = $2 LIMIT 1",
    );
    Ok(select.bind(address).optional::<(String,)>(from).await?.is_some())
}

/// Forgets all that the contact form knows of an address.
pub(crate) async fn erase_address(call: &Call, tx: &mut Tx, address: AddressId) -> Result<()> {
    let select = call.query(SELECT).with(" AND r.address_id = ?", address);
    for message in select.sql().all::<ContactMessage>(tx).await? {
        remove(call, tx, message.id).await?;
    }
    for statement in [
        "DELETE FROM consents WHERE tenant_id = $1 AND id IN
            (SELECT owner_id FROM address_relations WHERE tenant_id = $1 AND address_id = $2)",
        "DELETE FROM address_relations WHERE tenant_id = $1 AND address_id = $2 AND kind = 'contact_confirmation'",
        "UPDATE tenants SET contact_email = NULL
         WHERE id = $1 AND contact_email = (SELECT email FROM addresses WHERE tenant_id = $1 AND id = $2)",
    ] {
        call.sql(statement).bind(address).run(tx).await?;
    }
    Ok(())
}

/// Where new messages are announced. Without one, that is the first admin.
pub async fn contact_address(permit: &Permit<can::ManageMail>) -> Result<Option<Email>> {
    stored_address(&permit.call, &mut permit.call.reader()).await
}

pub(super) async fn stored_address(call: &Call, from: &mut Reader) -> Result<Option<Email>> {
    let select = Sql::across_tenants("SELECT contact_email FROM tenants WHERE id = $1");
    Ok(select.bind(call.tenant()).one::<(Option<Email>,)>(from).await?.0)
}

/// A blank removes it.
pub async fn set_contact_address(
    permit: &Permit<can::ManageMail>,
    typed: &str,
) -> Result<Option<Email>> {
    let email = crate::edit::changed(None, &Some(typed.to_owned()), "email", Email::parse)?;
    let (call, mut tx) = (&permit.call, permit.begin().await?);
    let update = Sql::across_tenants("UPDATE tenants SET contact_email = $2 WHERE id = $1");
    update.bind(call.tenant()).bind(&email).run(&mut tx).await?;
    permit.did(Action::ContactAddressChanged, None).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok(email)
}
