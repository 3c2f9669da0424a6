use crate::access::{Permit, Role, can};
use crate::account::store::{self, select_account};
use crate::account::{Account, State, search};
use crate::address::Email;
use crate::clock::Timestamp;
use crate::database::Reader;
use crate::device::{self, Device};
use crate::edit::Edited;
use crate::id::AccountId;
use crate::listing::{Filters, Listing};
use crate::plan::Plan;
use crate::sign_in::{self, SignIn};
use crate::{Call, Error, Result};

#[derive(Clone, sqlx::FromRow)]
pub struct Record {
    #[sqlx(flatten)]
    pub account: Account,
    pub last_sign_in_at: Option<Timestamp>,
    pub delete_at: Option<Timestamp>,
    #[sqlx(flatten)]
    pub edited: Edited,
}

macro_rules! select_record {
    ($rest:literal) => {
        select_account!(
            ", a.last_sign_in_at, a.delete_at, a.version, a.created_by, a.updated_at, a.updated_by",
            $rest
        )
    };
}

/// Newest first. The filters are `q` (part of an address or name, or an id), `state`, `role` and `plan`.
pub async fn list(permit: &Permit<can::ViewUsers>, filters: &Filters) -> Result<Listing<Record>> {
    let (call, search) = (&permit.call, filters.text("q"));
    let reader = &mut call.reader();
    let id = search.and_then(|text| text.parse::<AccountId>().ok());
    // The ids first, from one index, so that a search joins nothing for the rows that it passes over.
    let ids = call
        .query("SELECT id FROM accounts WHERE tenant_id = $1")
        .filter(" AND id = ?", id)
        .filter(" AND search_text LIKE ? ESCAPE '!'", search.filter(|_| id.is_none()).map(pattern))
        .filter(" AND state = ?", filters.parsed::<State>("state")?)
        .filter(" AND plan = ?", filters.parsed::<Plan>("plan")?)
        .filter(
            " AND id IN (SELECT account_id FROM account_grants WHERE tenant_id = $1 AND kind = 'role' AND name = ?)",
            filters.parsed::<Role>("role")?.map(Role::name),
        )
        .filter(" AND id < ?", filters.parsed::<AccountId>("cursor")?)
        .push(" ORDER BY id DESC");
    let Listing { items: ids, next_cursor } =
        filters.page(ids, reader, |(id,): &(AccountId,)| id.to_string()).await?;
    if ids.is_empty() {
        return Ok(Listing { items: Vec::new(), next_cursor });
    }
    let records = call
        .query(select_record!("WHERE a.tenant_id = $1 AND a.id IN "))
        .list(ids.iter().map(|(id,)| id));
    Ok(Listing { items: records.push(" ORDER BY a.id DESC").sql().all(reader).await?, next_cursor })
}

pub async fn get(permit: &Permit<can::ViewUsers>, id: AccountId) -> Result<Record> {
    record(&permit.call, &mut permit.call.reader(), id).await
}

pub async fn id_of(permit: &Permit<can::ViewUsers>, email: &str) -> Result<AccountId> {
    let email = Email::parse(email).map_err(|fault| fault.at("email"))?;
    let found = store::by_email(&permit.call, &mut permit.call.reader(), &email).await?;
    Ok(found.ok_or(Error::NotFound)?.account.id)
}

pub async fn devices(permit: &Permit<can::ViewSessions>, id: AccountId) -> Result<Vec<Device>> {
    let (call, reader) = (&permit.call, &mut permit.call.reader());
    store::find(call, reader, id).await?;
    device::of_account(call, reader, id, None).await
}

/// The latest, newest first.
pub async fn sign_ins(permit: &Permit<can::ViewSessions>, id: AccountId) -> Result<Vec<SignIn>> {
    store::find(&permit.call, &mut permit.call.reader(), id).await?;
    sign_in::latest_of(&permit.call, id, 10).await
}

pub(super) async fn record(call: &Call, from: &mut Reader, id: AccountId) -> Result<Record> {
    let select = call.sql(select_record!("WHERE a.tenant_id = $1 AND a.id = $2"));
    select.bind(id).optional(from).await?.ok_or(Error::NotFound)
}

fn pattern(typed: &str) -> String {
    let text: String =
        search::folded(typed).chars().filter(|c| !c.is_control()).take(300).collect();
    format!("%{}%", text.replace('!', "!!").replace('%', "!%").replace('_', "!_"))
}
