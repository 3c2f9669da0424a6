//! The audit log as admins read it.

use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::Action;
use crate::access::{Permit, can};
use crate::account::store;
use crate::address::Email;
use crate::calendar::Moment;
use crate::clock::Timestamp;
use crate::database::{Json, Query};
use crate::error::Fault;
use crate::id::{AccountId, AuditId};
use crate::listing::{Filters, Listing, TimeCursor};
use crate::{Call, Result};

#[derive(Clone, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
#[schema(as = AuditEntry)]
pub struct Line {
    pub id: AuditId,
    pub at: Moment,
    #[schema(value_type = String)]
    pub action: Action,
    /// Null for someone who had not shown who they are, and for the server itself.
    pub actor_id: Option<AccountId>,
    /// Like `ip` and `userAgent`, also null for the agency's staff, unless the agency is asking.
    #[sqlx(skip)]
    pub actor_email: Option<Email>,
    /// The account that it concerns.
    pub account_id: Option<AccountId>,
    #[sqlx(skip)]
    pub account_email: Option<Email>,
    pub target_kind: Option<String>,
    pub target_id: Option<String>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    #[sqlx(try_from = "Json<Value>")]
    #[schema(value_type = Object)]
    pub details: Value,
}

macro_rules! select_lines {
    ($rest:literal) => {
        concat!(
            "SELECT id, at, action, actor_id, account_id, target_kind, target_id, ip, user_agent, details
             FROM audit_log WHERE tenant_id = $1",
            $rest
        )
    };
}

/// Newest first. The filters are `action`, `from`, `to`, `account` (whom it concerns) and `admin`
/// (who did it to someone or something else); those two take an address or an id.
pub async fn search(permit: &Permit<can::ViewAudit>, filters: &Filters) -> Result<Listing<Line>> {
    let cursor_of = |line: &Line| TimeCursor(line.at.0.millis(), line.id).to_string();
    let mut lines =
        filters.page(query(permit, filters).await?, &mut permit.call.reader(), cursor_of).await?;
    let ids: Vec<_> =
        lines.items.iter().flat_map(|line| [line.actor_id, line.account_id]).flatten().collect();
    let people = permit.people(ids).await?;
    for line in &mut lines.items {
        line.actor_email = people.email(line.actor_id).cloned();
        if line.actor_id.is_some() && line.actor_email.is_none() {
            (line.ip, line.user_agent) = (None, None);
        }
        line.account_email = people.email(line.account_id).cloned();
    }
    Ok(lines)
}

/// All that concerns the account, without the addresses of the admins who acted on it.
pub(crate) async fn of_account(call: &Call, account: AccountId) -> Result<Vec<Line>> {
    let select = call.sql(select_lines!(" AND account_id = $2 ORDER BY at DESC, id DESC"));
    let mut lines: Vec<Line> = select.bind(account).all(&mut call.reader()).await?;
    for line in lines.iter_mut().filter(|line| line.actor_id.is_some_and(|actor| actor != account))
    {
        (line.ip, line.user_agent) = (None, None);
    }
    Ok(lines)
}

async fn query(permit: &Permit<can::ViewAudit>, filters: &Filters) -> Result<Query> {
    let call = &permit.call;
    let account = named(&[call], filters, "account").await?;
    let admin = named(&[call, permit.home_call()], filters, "admin").await?;
    // Hidden from the planner when a person's few rows are the better way in.
    let by_action =
        if account.or(admin).is_some() { " AND action || '' = ?" } else { " AND action = ?" };
    let mut query = call
        .query(select_lines!(""))
        .filter(" AND account_id = ?", account)
        .filter(
            " AND actor_id = ? AND actor_id IS NOT NULL AND actor_id IS DISTINCT FROM account_id",
            admin,
        )
        .filter(by_action, filters.parsed::<Action>("action")?)
        .filter(" AND at >= ?", filters.read("from", Timestamp::parse_start)?)
        .filter(" AND at < ? + 1000", filters.read("to", Timestamp::parse_end)?);
    if let Some(TimeCursor::<AuditId>(at, id)) = filters.parsed("cursor")? {
        query = query.with(" AND at <= ? AND (at < ?", at).with(" OR id < ?)", id);
    }
    Ok(query.push(" ORDER BY at DESC, id DESC"))
}

async fn named(tenants: &[&Call], filters: &Filters, name: &str) -> Result<Option<AccountId>> {
    let Some(typed) = filters.text(name) else { return Ok(None) };
    if let Ok(id) = typed.parse() {
        return Ok(Some(id));
    }
    let email = Email::parse(typed).map_err(|fault| fault.at(name))?;
    for call in tenants {
        if let Some(found) = store::by_email(call, &mut call.reader(), &email).await? {
            return Ok(Some(found.account.id));
        }
    }
    Err(Fault::NoSuchAccount.at(name))
}
