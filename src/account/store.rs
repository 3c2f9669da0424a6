use super::search::{index_for_search, search_text};
use super::{Account, Grants, Name, State};
use crate::address::{self, Email, Relation};
use crate::database::{Reader, Tx};
use crate::id::{AccountId, AddressId};
use crate::language::Language;
use crate::password::PasswordHash;
use crate::{Call, Error, Result};

/// Everything in an [`Account`], from `accounts a` with [`join_primary_address`].
macro_rules! account_columns {
    () => {
        "a.id, e.email, a.name, a.language, a.state, a.valid_until, a.email_codes,
         a.created_at, r.address_id, a.password_generation, a.must_reset_password,
         a.session_seconds, a.plan, a.subscription, a.imported, a.mailbox_waived,
         CAST(CASE WHEN a.rebinding = 'due' THEN 1 ELSE 0 END AS BIGINT) AS must_rebind,
         (SELECT COUNT(*) FROM authenticators t
          WHERE t.tenant_id = a.tenant_id AND t.account_id = a.id) AS has_authenticator,
         (SELECT COALESCE(string_agg(g.kind || ':' || g.name, ' '), '') FROM account_grants g
          WHERE g.tenant_id = a.tenant_id AND g.account_id = a.id) AS grants"
    };
}

macro_rules! join_primary_address {
    () => {
        " JOIN address_relations r
            ON r.tenant_id = a.tenant_id AND r.owner_id = a.id AND r.kind = 'primary'
          JOIN addresses e ON e.tenant_id = r.tenant_id AND e.id = r.address_id "
    };
}

/// A `SELECT` of everything in an [`Account`] (as `a`), plus `$columns`, followed by `$rest`.
macro_rules! select_account {
    ($columns:literal, $rest:literal) => {
        concat!(
            "SELECT ",
            $crate::account::store::account_columns!(),
            $columns,
            " FROM accounts a",
            $crate::account::store::join_primary_address!(),
            $rest
        )
    };
}
pub(crate) use {account_columns, join_primary_address, select_account};

#[derive(sqlx::FromRow)]
pub(crate) struct WithPassword {
    #[sqlx(flatten)]
    pub account: Account,
    pub password_hash: Option<PasswordHash>,
}

pub(crate) async fn by_email(
    call: &Call,
    from: &mut Reader,
    email: &Email,
) -> Result<Option<WithPassword>> {
    call.sql(select_account!(", a.password_hash", "WHERE e.tenant_id = $1 AND e.email = $2"))
        .bind(email)
        .optional(from)
        .await
}

pub(crate) async fn get(call: &Call, from: &mut Reader, id: AccountId) -> Result<Account> {
    call.sql(select_account!("", "WHERE a.tenant_id = $1 AND a.id = $2")).bind(id).one(from).await
}

/// Like [`get`], for an id that a client named.
pub(crate) async fn find(call: &Call, from: &mut Reader, id: AccountId) -> Result<Account> {
    let select = call.sql(select_account!("", "WHERE a.tenant_id = $1 AND a.id = $2"));
    select.bind(id).optional(from).await?.ok_or(Error::NotFound)
}

/// The account as it is now. Whatever changes an account, its sessions, devices or flows takes
/// this lock first, so those changes happen one after the other.
pub(crate) async fn lock(call: &Call, tx: &mut Tx, id: AccountId) -> Result<Account> {
    tx.lock(id).await?;
    get(call, tx, id).await
}

pub(crate) async fn lock_by_email(
    call: &Call,
    tx: &mut Tx,
    email: &Email,
) -> Result<Option<Account>> {
    match by_email(call, tx, email).await? {
        Some(found) => lock(call, tx, found.account.id).await.map(Some),
        None => Ok(None),
    }
}

/// The account with this address, which must be claimed. A new one is unverified.
pub(crate) async fn lock_or_insert(
    call: &Call,
    tx: &mut Tx,
    email: &Email,
    address: AddressId,
    language: Language,
) -> Result<Account> {
    if let Some(existing) = lock_by_email(call, tx, email).await? {
        return Ok(existing);
    }
    let id = call.core.new_id();
    call.sql(
        "INSERT INTO accounts (tenant_id, id, state, language, created_at, updated_at, search_text)
         VALUES ($1, $2, $3, $4, $5, $5, $6)",
    )
    .bind(id)
    .bind(State::Unverified)
    .bind(language)
    .bind(call.now())
    .bind(search_text(email, None))
    .run(tx)
    .await?;
    address::relate(call, tx, address, Relation::Primary, id).await?;
    get(call, tx, id).await
}

pub(crate) async fn set_profile(
    call: &Call,
    tx: &mut Tx,
    id: AccountId,
    name: Option<&Name>,
    language: Language,
) -> Result<()> {
    call.sql(
        "UPDATE accounts
         SET name = $3, language = $4, version = version + 1, updated_at = $5, updated_by = $2
         WHERE tenant_id = $1 AND id = $2",
    )
    .bind(id)
    .bind(name)
    .bind(language)
    .bind(call.now())
    .run(tx)
    .await?;
    let account = get(call, tx, id).await?;
    index_for_search(call, tx, &account).await
}

pub(crate) async fn set_password(
    call: &Call,
    tx: &mut Tx,
    id: AccountId,
    hash: &PasswordHash,
) -> Result<()> {
    call.sql(
        "UPDATE accounts SET password_hash = $3, password_generation = password_generation + 1,
                             must_reset_password = 0
         WHERE tenant_id = $1 AND id = $2",
    )
    .bind(id)
    .bind(hash)
    .run(tx)
    .await?;
    Ok(())
}

pub(crate) async fn demand_reset(call: &Call, tx: &mut Tx, id: AccountId) -> Result<()> {
    let update =
        call.sql("UPDATE accounts SET must_reset_password = 1 WHERE tenant_id = $1 AND id = $2");
    update.bind(id).run(tx).await.map(drop)
}

/// Stores a new hash of the same password.
pub(crate) async fn replace_hash(
    call: &Call,
    tx: &mut Tx,
    id: AccountId,
    hash: &PasswordHash,
) -> Result<()> {
    call.sql("UPDATE accounts SET password_hash = $3 WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .bind(hash)
        .run(tx)
        .await?;
    Ok(())
}

pub(crate) async fn mark_verified(call: &Call, tx: &mut Tx, id: AccountId) -> Result<()> {
    call.sql("UPDATE accounts SET state = $3, verified_at = $4 WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .bind(State::Active)
        .bind(call.now())
        .run(tx)
        .await?;
    Ok(())
}

pub(crate) async fn note_sign_in(call: &Call, tx: &mut Tx, id: AccountId) -> Result<()> {
    call.sql("UPDATE accounts SET last_sign_in_at = $3 WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .bind(call.now())
        .run(tx)
        .await?;
    Ok(())
}

pub(crate) async fn set_state(call: &Call, tx: &mut Tx, id: AccountId, state: State) -> Result<()> {
    call.sql("UPDATE accounts SET state = $3 WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .bind(state)
        .run(tx)
        .await
        .map(drop)
}

/// The state that it would be in had no admin held it.
pub(crate) async fn restore_state(call: &Call, tx: &mut Tx, id: AccountId) -> Result<()> {
    let update = call.sql(
        "UPDATE accounts SET state = CASE WHEN delete_at IS NOT NULL THEN 'awaiting_deletion'
             WHEN verified_at IS NULL THEN 'unverified' ELSE 'active' END
         WHERE tenant_id = $1 AND id = $2",
    );
    update.bind(id).run(tx).await.map(drop)
}

pub(crate) async fn is_verified(call: &Call, from: &mut Reader, id: AccountId) -> Result<bool> {
    let select =
        call.sql("SELECT COUNT(verified_at) FROM accounts WHERE tenant_id = $1 AND id = $2");
    Ok(select.bind(id).one::<(i64,)>(from).await?.0 > 0)
}

pub(crate) async fn add_grants(
    call: &Call,
    tx: &mut Tx,
    id: AccountId,
    grants: &Grants,
    by: Option<AccountId>,
) -> Result<()> {
    for (kind, name) in grants.rows() {
        call.sql(
            "INSERT INTO account_grants (tenant_id, account_id, kind, name, created_at, created_by)
             VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING",
        )
        .bind(id)
        .bind(kind)
        .bind(name)
        .bind(call.now())
        .bind(by)
        .run(tx)
        .await?;
    }
    Ok(())
}

pub(crate) async fn check_version(
    call: &Call,
    tx: &mut Tx,
    id: AccountId,
    seen: Option<i64>,
) -> Result<()> {
    let (stored,) = call
        .sql("SELECT version FROM accounts WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .one(tx)
        .await?;
    crate::edit::check_version(stored, seen)
}

pub(crate) async fn note_edit(
    call: &Call,
    tx: &mut Tx,
    id: AccountId,
    by: Option<AccountId>,
) -> Result<()> {
    let update = call.sql("UPDATE accounts SET version = version + 1, updated_at = $3, updated_by = $4 WHERE tenant_id = $1 AND id = $2");
    update.bind(id).bind(call.now()).bind(by).run(tx).await.map(drop)
}
