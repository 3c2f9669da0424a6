//! Finds sessions that have not been ended, many with one query.

use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use super::Session;
use crate::account::store::{account_columns, join_primary_address};
use crate::database::{Found, Gatherer, MOST_GATHERED, Query, Reader};
use crate::id::TenantId;
use crate::{Call, Result};

/// Keys are padded to one of these numbers, so that there are few statements to keep prepared.
const SIZES: [usize; 3] = [1, 4, MOST_GATHERED];

/// What a key is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum By {
    Id,
    CookieHash,
    GuardHash,
}

pub(crate) type SessionChecks = Gatherer<(TenantId, By), Session>;

/// A row that cannot be read fails only the check that asked for it.
struct Numbered {
    number: i64,
    session: sqlx::Result<Session>,
}

impl FromRow<'_, AnyRow> for Numbered {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        Ok(Self { number: row.try_get("number")?, session: Session::from_row(row) })
    }
}

pub(super) async fn with_others(call: &Call, by: By, key: String) -> Result<Option<Session>> {
    let (tenant, mut reader) = (call.tenant(), call.reader());
    let query = move |keys| async move { all(tenant, &mut reader, by, keys).await };
    call.core.session_checks.look_up((tenant, by), key, query).await
}

pub(super) async fn alone(
    call: &Call,
    from: &mut Reader,
    by: By,
    key: String,
) -> Result<Option<Session>> {
    all(call.tenant(), from, by, vec![key]).await?.pop().unwrap_or(Ok(None))
}

async fn all(
    tenant: TenantId,
    from: &mut Reader,
    by: By,
    keys: Vec<String>,
) -> Result<Found<Session>> {
    let mut found: Found<Session> = keys.iter().map(|_| Ok(None)).collect();
    for Numbered { number, session } in select(tenant, by, keys).sql().all(from).await? {
        if let Some(place) = usize::try_from(number).ok().and_then(|number| found.get_mut(number)) {
            *place = session.map(Some).map_err(Into::into);
        }
    }
    Ok(found)
}

fn select(tenant: TenantId, by: By, keys: Vec<String>) -> Query {
    let size = SIZES.into_iter().find(|&size| size >= keys.len()).unwrap_or(keys.len());
    let padded = keys.into_iter().map(Some).chain(std::iter::repeat(None)).take(size);
    let columns = concat!(
        "SELECT ",
        account_columns!(),
        ", wanted.column1 AS number, s.id AS session_id, s.device_id, s.proofs, s.expires_at,
           s.last_seen_at, s.password_typed_at
         FROM (VALUES "
    );
    // `CROSS` makes SQLite begin with the keys; it takes a tenant for a handful of rows.
    let tables = concat!(
        ") AS wanted CROSS JOIN sessions s
         JOIN devices d ON d.tenant_id = s.tenant_id AND d.id = s.device_id
         JOIN accounts a ON a.tenant_id = s.tenant_id AND a.id = s.account_id",
        join_primary_address!(),
        "WHERE s.tenant_id = $1 AND s.ended_at IS NULL AND d.blocked_at IS NULL AND "
    );
    Query::of_tenant(tenant, columns)
        .each((0_i64..).zip(padded), |query, (number, key)| {
            query.with("(?, ", number).with("?)", key)
        })
        .push(tables)
        .push(match by {
            By::Id => "s.id = wanted.column2",
            By::CookieHash => "s.cookie_hash = wanted.column2",
            By::GuardHash => "s.guard_hash = wanted.column2",
        })
}
