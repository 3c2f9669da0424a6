//! The queue as admins see it: who got what, and why not. Never a subject or a body.

use serde::Serialize;
use utoipa::ToSchema;

use crate::access::{Permit, can};
use crate::address::Email;
use crate::audit::Action;
use crate::calendar::Moment;
use crate::database::text_column;
use crate::error::Fault;
use crate::id::{MailId, SiteId};
use crate::language::Language;
use crate::listing::{Filters, Listing};
use crate::{Error, Result};

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    ToSchema,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[schema(as = MessageState)]
pub enum Status {
    Waiting,
    Sent,
    Failed,
    Unrenderable,
    Expired,
}
text_column!(Status);

impl Status {
    pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

    pub fn describe(self, language: Language) -> String {
        language.name_of("mail-state", self)
    }
}

#[derive(Clone, Debug, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
#[schema(as = QueuedMessage)]
pub struct Entry {
    pub id: MailId,
    pub site_id: SiteId,
    pub recipient: Email,
    /// The name of its template.
    pub kind: String,
    pub state: Status,
    /// What the mail server or the renderer last said against it.
    pub cause: Option<String>,
    pub refusals: i64,
    /// The id under which Amazon SES knows it.
    pub provider_id: Option<String>,
    pub created_at: Moment,
    pub sent_at: Option<Moment>,
}

impl Entry {
    pub fn describe_kind(&self, language: Language) -> String {
        language.name_of("template", &self.kind)
    }
}

macro_rules! select_entry {
    ($rest:literal) => {
        concat!(
            "SELECT * FROM (
                SELECT e.id, e.site_id, a.email AS recipient, e.kind, e.created_at, m.sent_at, m.provider_id,
                    COALESCE(m.state, CASE WHEN e.problem IS NULL THEN e.state ELSE 'unrenderable' END) AS state,
                    COALESCE(m.problem, e.problem) AS cause, COALESCE(m.refusals, 0) AS refusals
                FROM mail_events e JOIN addresses a ON a.tenant_id = e.tenant_id AND a.id = e.address_id
                LEFT JOIN mail_messages m ON m.tenant_id = e.tenant_id AND m.id = e.id
                WHERE e.tenant_id = $1) entries WHERE 1 = 1",
            $rest
        )
    };
}

/// Newest first. The filters are `state` and `recipient`.
pub async fn list(permit: &Permit<can::ManageMail>, filters: &Filters) -> Result<Listing<Entry>> {
    let query = permit
        .call
        .query(select_entry!(""))
        .filter(" AND state = ?", filters.parsed::<Status>("state")?)
        .filter(" AND recipient = ?", filters.read("recipient", Email::parse)?)
        .filter(" AND id < ?", filters.parsed::<MailId>("cursor")?)
        .push(" ORDER BY id DESC");
    filters.page(query, &mut permit.call.reader(), |entry: &Entry| entry.id.to_string()).await
}

/// Gives a failed message its tries again, or renders an unrenderable one anew.
pub async fn retry(permit: &Permit<can::ManageMail>, id: MailId) -> Result<()> {
    let (call, mut tx) = (&permit.call, permit.begin().await?);
    let entry: Option<Entry> =
        call.sql(select_entry!(" AND id = $2")).bind(id).optional(&mut tx).await?;
    let update = match entry.ok_or(Error::NotFound)?.state {
        Status::Failed => {
            "UPDATE mail_messages SET state = 'waiting', refusals = 0, problem = NULL, due_at = $3
             WHERE tenant_id = $1 AND id = $2 AND state = 'failed'"
        }
        Status::Unrenderable => {
            "UPDATE mail_events SET due_at = $3 WHERE tenant_id = $1 AND id = $2"
        }
        Status::Waiting | Status::Sent | Status::Expired => {
            return Err(Fault::NothingToRetry.at("id"));
        }
    };
    call.sql(update).bind(id).bind(call.now()).run(&mut tx).await?;
    permit.did(Action::MailRetried, None).on(id).write(call, &mut tx).await?;
    tx.wake_workers_on_commit();
    tx.commit().await
}
