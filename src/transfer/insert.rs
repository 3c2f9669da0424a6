//! Writing rows, many to a statement.

use std::collections::{HashMap, HashSet};

use super::row::Row;
use crate::access::{Permit, can};
use crate::account::store::{self, select_account};
use crate::account::{Account, search};
use crate::address::Email;
use crate::audit::Action;
use crate::database::{Flag, Query, Reader, Tx};
use crate::id::{AccountId, AddressId};
use crate::{Call, Result, privacy};

/// Binding more values at once costs SQLite more than it saves.
const ROWS_PER_STATEMENT: usize = 50;

/// The rows that would be inserted.
pub(super) async fn fresh_ones(call: &Call, mut rows: Vec<Row>) -> Result<Vec<Row>> {
    drop_existing(call, &mut call.reader(), &mut rows).await?;
    Ok(rows)
}

/// Returns the rows that it has inserted.
pub(super) async fn insert(
    permit: &Permit<can::ImportUsers>,
    mut rows: Vec<Row>,
) -> Result<Vec<Row>> {
    let (call, mut tx) = (&permit.call, permit.begin().await?);
    // First, so that nobody can register one of them meanwhile.
    let mut addresses = claim(call, &mut tx, &rows).await?;
    for squatter in drop_existing(call, &mut tx, &mut rows).await? {
        let squatter = store::lock(call, &mut tx, squatter.id).await?;
        if squatter.is_mere_registration() {
            privacy::displace(call, &mut tx, &squatter).await?;
            addresses.insert(
                squatter.email.clone(),
                crate::address::claim(call, &mut tx, &squatter.email).await?,
            );
        } else {
            rows.retain(|row| row.email != squatter.email);
        }
    }
    for rows in rows.chunks_mut(ROWS_PER_STATEMENT) {
        free_ids(call, &mut tx, rows).await?;
        insert_accounts(permit, &mut tx, rows).await?;
        call.query("INSERT INTO address_relations (tenant_id, created_at, kind, owner_id, address_id) VALUES ")
            .bind(call.now())
            .each(&*rows, |values, row| values.with("($1, $2, 'primary', ?", row.extras.id).with(", ?)", addresses.get(&row.email)))
            .sql().run(&mut tx).await?;
        for row in &*rows {
            store::add_grants(call, &mut tx, row.extras.id, &row.grants, permit.id()).await?;
            if !row.grants.is_empty() {
                permit
                    .did(Action::RolesChanged, Some(row.extras.id))
                    .detail("to", &row.grants)
                    .write(call, &mut tx)
                    .await?;
            }
            if let Some(spent) = row.extras.spent_in_month {
                call.sql("INSERT INTO usage_months (tenant_id, account_id, starts_at, spent) VALUES ($1, $2, $3, $4)").bind(row.extras.id).bind(row.extras.month).bind(spent).run(&mut tx).await?;
            }
            if let Some(authenticator) = &row.authenticator {
                authenticator.store(call, &mut tx, row.extras.id).await?;
            }
        }
    }
    if !rows.is_empty() {
        permit
            .did(Action::AccountsImported, None)
            .detail("count", rows.len())
            .write(call, &mut tx)
            .await?;
    }
    tx.commit().await?;
    Ok(rows)
}

async fn claim(call: &Call, tx: &mut Tx, rows: &[Row]) -> Result<HashMap<Email, AddressId>> {
    let mut addresses = HashMap::new();
    for rows in rows.chunks(ROWS_PER_STATEMENT) {
        let upsert = call
            .query("INSERT INTO addresses (tenant_id, created_at, id, email) VALUES ")
            .bind(call.now())
            .each(rows, |values, row| values.with("($1, $2, ?", call.core.new_id::<AddressId>()).with(", ?)", &row.email))
            .push(" ON CONFLICT (tenant_id, email) DO UPDATE SET created_at = addresses.created_at RETURNING email, id");
        addresses.extend(upsert.sql().all::<(Email, AddressId)>(tx).await?);
    }
    Ok(addresses)
}

/// Returns the accounts that do not count as existing: anyone can register an address that they
/// never confirm, and that must not keep its owner from being imported.
async fn drop_existing(
    call: &Call,
    from: &mut Reader,
    rows: &mut Vec<Row>,
) -> Result<Vec<Account>> {
    let (mut taken, mut squatters) = (HashSet::new(), Vec::new());
    for rows in rows.chunks(ROWS_PER_STATEMENT) {
        let addresses = call.query(
            "SELECT e.email, (SELECT r.owner_id FROM address_relations r
                WHERE r.tenant_id = $1 AND r.address_id = e.id AND r.kind = 'primary')
             FROM addresses e WHERE e.tenant_id = $1 AND e.email IN ",
        );
        let owners: Vec<(Email, Option<AccountId>)> =
            addresses.list(rows.iter().map(|row| &row.email)).sql().all(from).await?;
        let owners: Vec<AccountId> = owners.into_iter().filter_map(|(_, owner)| owner).collect();
        if owners.is_empty() {
            continue;
        }
        let accounts =
            call.query(select_account!("", "WHERE a.tenant_id = $1 AND a.id IN ")).list(owners);
        for account in accounts.sql().all::<Account>(from).await? {
            let is_confirmed_in_file =
                rows.iter().any(|row| row.verified && row.email == account.email);
            if is_confirmed_in_file && account.is_mere_registration() {
                squatters.push(account);
            } else {
                taken.insert(account.email);
            }
        }
    }
    rows.retain(|row| !taken.contains(&row.email));
    Ok(squatters)
}

/// An exported account keeps its id, which apps key their data by, unless some tenant has that id.
async fn free_ids(call: &Call, tx: &mut Tx, rows: &mut [Row]) -> Result<()> {
    let select = Query::across_tenants("SELECT id FROM accounts WHERE id IN ");
    let used: Vec<(AccountId,)> =
        select.list(rows.iter().map(|row| row.extras.id)).sql().all(tx).await?;
    let mut used: HashSet<AccountId> = used.into_iter().map(|(id,)| id).collect();
    for row in rows {
        if !used.insert(row.extras.id) {
            row.extras.id = call.core.new_id();
        }
    }
    Ok(())
}

async fn insert_accounts(
    permit: &Permit<can::ImportUsers>,
    tx: &mut Tx,
    rows: &[Row],
) -> Result<()> {
    let call = &permit.call;
    let insert = call.query(
        "INSERT INTO accounts (tenant_id, updated_at, created_by, updated_by, imported, id, state, name, language, search_text,
             password_hash, must_reset_password, email_codes, session_seconds, valid_until, verified_at, last_sign_in_at,
             delete_at, plan, subscription, created_at) VALUES ",
    );
    let values = |values: Query, row: &Row| {
        let extras = &row.extras;
        values
            .with("($1, $2, $3, $3, 1, ?", extras.id)
            .with(", ?", extras.state)
            .with(", ?", &row.name)
            .with(", ?", row.language)
            .with(", ?", search::search_text(&row.email, row.name.as_ref()))
            .with(", ?", &row.password_hash)
            .with(", ?", Flag::from(extras.must_reset_password))
            .with(", ?", Flag::from(extras.email_codes))
            .with(", ?", extras.session_seconds)
            .with(", ?", row.valid_until)
            .with(", ?", row.verified.then_some(extras.created_at))
            .with(", ?", extras.last_sign_in_at)
            .with(", ?", extras.delete_at)
            .with(", ?", row.plan)
            .with(", ?", &extras.subscription)
            .with(", ?)", extras.created_at)
    };
    insert.bind(call.now()).bind(permit.id()).each(rows, values).sql().run(tx).await.map(drop)
}
