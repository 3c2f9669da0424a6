//! Double opt-in. One mailed link confirms it, and from then on withdraws it.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::access::{Permit, can};
use crate::address::{self, Email, Relation};
use crate::calendar::Moment;
use crate::database::{Query, Reader, Tx, text_column};
use crate::id::{AddressId, ConsentId, SiteId};
use crate::listing::{Filters, Listing};
use crate::mail::{self, Mail, Recipient};
use crate::secret::Token;
use crate::{Call, Error, Result};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema, strum::Display, strum::EnumString,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ConsentState {
    Pending,
    Confirmed,
    Cancelled,
    Expired,
}
text_column!(ConsentState);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, ToSchema, strum::EnumString)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[schema(as = ConsentAnswer)]
pub enum Answer {
    Confirm,
    Withdraw,
}

#[derive(Clone, Debug, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct Consent {
    pub id: ConsentId,
    pub site_id: SiteId,
    pub email: Email,
    pub state: ConsentState,
    pub requested_at: Moment,
    pub confirmed_at: Option<Moment>,
    pub cancelled_at: Option<Moment>,
}

fn select(call: &Call) -> Query {
    call.query(
        "SELECT * FROM (
            SELECT c.id, c.site_id, e.email, r.address_id, c.token_hash, c.requested_at, c.confirmed_at, c.cancelled_at,
                CASE WHEN c.state <> 'pending' OR c.expires_at > $2 THEN c.state
                     WHEN c.cancelled_at IS NULL THEN 'expired' ELSE 'cancelled' END AS state
            FROM consents c JOIN address_relations r ON r.tenant_id = c.tenant_id AND r.owner_id = c.id
            JOIN addresses e ON e.tenant_id = r.tenant_id AND e.id = r.address_id
            WHERE c.tenant_id = $1) known WHERE 1 = 1",
    )
    .bind(call.now())
}

pub(super) async fn at_address(
    call: &Call,
    from: &mut Reader,
    address: AddressId,
) -> Result<Option<Consent>> {
    select(call).with(" AND address_id = ?", address).sql().optional(from).await
}

/// The address must be claimed. A consent that stands is left as it is.
pub(super) async fn request(call: &Call, tx: &mut Tx, to: Recipient) -> Result<()> {
    let id = match at_address(call, tx, to.address).await? {
        Some(consent) if consent.state == ConsentState::Confirmed => return Ok(()),
        Some(consent) => consent.id,
        None => call.core.new_id(),
    };
    // Derived, so that every mail to the address holds the same link and none goes stale.
    let token = call.core.keys.derive_token(&["consent", &id.to_string()]);
    let valid_for = call.policy().lifetimes.consent_link.0;
    call.sql(
        "INSERT INTO consents AS old (tenant_id, id, site_id, token_hash, state, requested_at, expires_at)
         VALUES ($1, $2, $3, $4, 'pending', $5, $6)
         ON CONFLICT (tenant_id, id) DO UPDATE SET site_id = $3, state = 'pending', requested_at = $5, expires_at = $6
         WHERE old.state <> 'confirmed'",
    )
    .bind(id).bind(call.site.id).bind(token.hash()).bind(call.now()).bind(call.now() + valid_for)
    .run(tx).await?;
    address::relate(call, tx, to.address, Relation::ContactConfirmation, id).await?;
    let url = call.site.url.link("/consent", &token);
    mail::enqueue_to(call, tx, to, Mail::ConsentConfirmation { url, valid_for }).await
}

/// Looks, and changes nothing.
pub async fn consent_of(call: &Call, token: &Token) -> Result<Consent> {
    let select = select(call).with(" AND token_hash = ?", token.hash());
    select.sql().optional(&mut call.reader()).await?.ok_or(Error::LinkInvalid)
}

/// Giving the same answer again changes nothing.
pub async fn answer_consent(call: &Call, token: &Token, answer: Answer) -> Result<Consent> {
    let update = call.sql(match answer {
        Answer::Confirm => {
            "UPDATE consents SET state = 'confirmed', confirmed_at = $3, cancelled_at = NULL
             WHERE tenant_id = $1 AND token_hash = $2 AND state = 'pending' AND expires_at > $3"
        }
        Answer::Withdraw => {
            "UPDATE consents SET state = 'cancelled', cancelled_at = $3
             WHERE tenant_id = $1 AND token_hash = $2 AND state <> 'cancelled'"
        }
    });
    let mut tx = call.begin().await?;
    update.bind(token.hash()).bind(call.now()).run(&mut tx).await?;
    tx.commit().await?;
    match consent_of(call, token).await? {
        consent if answer == Answer::Confirm && consent.state != ConsentState::Confirmed => {
            Err(Error::LinkInvalid)
        }
        consent => Ok(consent),
    }
}

/// Newest first. The filter is `state`.
pub async fn consents(
    permit: &Permit<can::ManageMail>,
    filters: &Filters,
) -> Result<Listing<Consent>> {
    let query = select(&permit.call)
        .filter(" AND state = ?", filters.parsed::<ConsentState>("state")?)
        .filter(" AND id < ?", filters.parsed::<ConsentId>("cursor")?)
        .push(" ORDER BY id DESC");
    filters.page(query, &mut permit.call.reader(), |consent: &Consent| consent.id.to_string()).await
}
