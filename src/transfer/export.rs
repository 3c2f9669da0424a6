use std::io::Write;

use serde_json::json;

use super::row::Extras;
use crate::access::Staff;
use crate::account::store::select_account;
use crate::account::{Account, State};
use crate::audit::Action;
use crate::authenticator::Portable;
use crate::clock::Timestamp;
use crate::password::PasswordHash;
use crate::{Error, Result};

#[derive(sqlx::FromRow)]
struct Stored {
    #[sqlx(flatten)]
    account: Account,
    #[sqlx(flatten)]
    extras: Extras,
    password_hash: Option<PasswordHash>,
    verified_at: Option<Timestamp>,
}

/// The tenant's accounts as JSON Lines that [`super::import`] reads. Returns how many there are.
///
/// It holds hashes and authenticators, so it is for the server's command line alone.
pub async fn export(staff: &Staff, out: &mut impl Write) -> Result<u64> {
    if staff.id().is_some() {
        return Err(Error::Forbidden);
    }
    let (call, mut after, mut count) = (&staff.call, String::new(), 0);
    let mut tx = call.begin().await?;
    staff.did(Action::AccountsExported, None).write(call, &mut tx).await?;
    tx.commit().await?;
    let reader = &mut call.reader();
    loop {
        let select = call.sql(select_account!(
            ", a.password_hash, a.verified_at, a.last_sign_in_at, a.delete_at, $3 AS month,
                (SELECT spent FROM usage_months u WHERE u.tenant_id = $1 AND u.account_id = a.id AND u.starts_at = $3) AS spent_in_month",
            "WHERE a.tenant_id = $1 AND a.id > $2 AND r.owner_id > $2 ORDER BY a.id LIMIT 500"
        ));
        let batch: Vec<Stored> = select.bind(&after).bind(call.now().month().0).all(reader).await?;
        let Some(last) = batch.last() else { return Ok(count) };
        after = last.account.id.to_string();
        for Stored { account, extras, password_hash, verified_at } in batch {
            if account.state == State::Anonymised {
                continue;
            }
            let authenticator = if account.has_authenticator {
                Some(Portable::read(call, reader, account.id).await?)
            } else {
                None
            };
            let line = json!({
                "email": account.email,
                "name": account.name,
                "language": account.language,
                "email_verified": verified_at.is_some() || account.state == State::Active,
                "active": account.state != State::Deactivated,
                "roles": account.grants.roles().collect::<Vec<_>>(),
                "plan": account.plan,
                "valid_until": account.valid_until.map(Timestamp::rfc3339),
                "password_hash": password_hash.map(|hash| call.core.export_hash(&hash)).transpose()?,
                "totp_secret": authenticator.as_ref().map(Portable::base32),
                "pforte": Extras {
                    permissions: account.grants.permissions().map(str::to_owned).collect(),
                    backup_codes: authenticator.and_then(|one| one.backup_codes).map(|codes| json!(codes)),
                    ..extras
                },
            });
            writeln!(out, "{line}").map_err(Error::internal)?;
            count += 1;
        }
    }
}
