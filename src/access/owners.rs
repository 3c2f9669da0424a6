//! The agency must keep an owner who can sign in.

use crate::account::Account;
use crate::database::Tx;
use crate::{Call, Error, Result};

/// Call after changing `account`, which is as it was before, under the lock on admins' changes.
/// An owner with a licence end does not count, since time alone would remove them.
pub(crate) async fn keep_an_owner(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    if !account.grants.roles().any(|role| role == super::Role::AgencyOwner.name()) {
        return Ok(());
    }
    let owners = call.sql(
        "SELECT COUNT(*) FROM account_grants g JOIN accounts a ON a.tenant_id = g.tenant_id AND a.id = g.account_id
         WHERE g.tenant_id = $1 AND g.kind = 'role' AND g.name = 'agency_owner'
           AND a.state = 'active' AND a.valid_until IS NULL",
    );
    (owners.one::<(i64,)>(tx).await?.0 > 0).then_some(()).ok_or(Error::LastOwner)
}
