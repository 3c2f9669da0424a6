//! An account's stored authenticator. Everything here needs the account to be locked.

use std::time::Duration;

use super::backup_codes::{self, BackupCodes};
use super::secret::{Enrolment, Secret};
use crate::account::Account;
use crate::audit::Action;
use crate::database::Tx;
use crate::mail::{self, Mail};
use crate::policy::Limit;
use crate::secret::{Sealed, ShortCode};
use crate::{Call, Error, Result, sign_in};

const DRAFT_LASTS: Duration = Duration::from_hours(1);

/// The secret to show. It stays the same for `holder`, a browser or session, until it is confirmed.
pub(crate) async fn draft(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    holder: &str,
) -> Result<Enrolment> {
    if let Some(secret) = stored_draft(call, tx, account, holder).await? {
        return secret.enrolment(&call.site.name, account);
    }
    call.meter(Limit::AuthenticatorSetupPerAccount, account.id).take(tx).await?;
    let secret = Secret::new(call);
    call.sql(
        "INSERT INTO authenticator_drafts (tenant_id, account_id, holder_id, secret_sealed, expires_at)
         VALUES ($1, $2, $3, $4, $5)
         ON CONFLICT (tenant_id, account_id, holder_id) DO UPDATE SET secret_sealed = $4, expires_at = $5",
    )
    .bind(account.id)
    .bind(holder)
    .bind(secret.seal(call, account.id)?)
    .bind(call.now() + DRAFT_LASTS)
    .run(tx)
    .await?;
    secret.enrolment(&call.site.name, account)
}

/// Makes the draft the account's authenticator, in place of any other. A wrong code is not
/// counted: whoever types it has been shown the secret.
pub(crate) async fn confirm_draft(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    holder: &str,
    code: &ShortCode,
) -> Result<BackupCodes> {
    let secret = stored_draft(call, tx, account, holder).await?.ok_or(Error::CodeInvalid)?;
    let step = secret.step_of(code, call.now()).ok_or(Error::CodeInvalid)?;
    remove(call, tx, account).await?;
    call.sql(
        "INSERT INTO authenticators (tenant_id, account_id, secret_sealed, last_time_step, created_at)
         VALUES ($1, $2, $3, $4, $5)",
    )
    .bind(account.id)
    .bind(secret.seal(call, account.id)?)
    .bind(step)
    .bind(call.now())
    .run(tx)
    .await?;
    call.sql("UPDATE accounts SET mailbox_waived = 0 WHERE tenant_id = $1 AND id = $2")
        .bind(account.id)
        .run(tx)
        .await?;
    Action::AuthenticatorOn.by(account.id).write(call, tx).await?;
    mail::enqueue(call, tx, account, Mail::AuthenticatorOn(call.whereabouts())).await?;
    backup_codes::replace(call, tx, account).await
}

/// Backup codes, drafts and sign-ins under way go with it: what they have proven is void.
pub(crate) async fn remove(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    for delete in [
        "DELETE FROM authenticators WHERE tenant_id = $1 AND account_id = $2",
        "DELETE FROM authenticator_drafts WHERE tenant_id = $1 AND account_id = $2",
    ] {
        call.sql(delete).bind(account.id).run(tx).await?;
    }
    sign_in::end_attempts(call, tx, account.id).await
}

/// Whether the code is current and later than any accepted before.
pub(crate) async fn spend_code(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    code: &ShortCode,
) -> Result<bool> {
    let (sealed,): (Sealed,) = call
        .sql("SELECT secret_sealed FROM authenticators WHERE tenant_id = $1 AND account_id = $2")
        .bind(account.id)
        .optional(tx)
        .await?
        .ok_or(Error::NoAuthenticator)?;
    let Some(step) = Secret::unseal(call, account.id, &sealed)?.step_of(code, call.now()) else {
        return Ok(false);
    };
    let advanced = call.sql(
        "UPDATE authenticators SET last_time_step = $3
         WHERE tenant_id = $1 AND account_id = $2 AND last_time_step < $3",
    );
    Ok(advanced.bind(account.id).bind(step).run(tx).await? > 0)
}

async fn stored_draft(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    holder: &str,
) -> Result<Option<Secret>> {
    let row: Option<(Sealed,)> = call
        .sql(
            "SELECT secret_sealed FROM authenticator_drafts
             WHERE tenant_id = $1 AND account_id = $2 AND holder_id = $3 AND expires_at > $4",
        )
        .bind(account.id)
        .bind(holder)
        .bind(call.now())
        .optional(tx)
        .await?;
    row.map(|(sealed,)| Secret::unseal(call, account.id, &sealed)).transpose()
}
