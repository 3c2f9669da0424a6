use super::{Mail, State};
use crate::account::{self, Account};
use crate::database::Tx;
use crate::id::MailId;
use crate::{Call, Result};

/// Asks for a mail to the account. It goes out if, and only if, `tx` commits.
pub(crate) async fn enqueue(call: &Call, tx: &mut Tx, to: &Account, mail: Mail) -> Result<()> {
    if to.state == account::State::Anonymised {
        return Ok(());
    }
    let id: MailId = call.core.new_id();
    let (kind, priority, valid_for) = (mail.kind(), mail.priority(), mail.valid_for());
    let expires_at = valid_for.map(|valid_for| call.now() + valid_for);

    let mut values = mail.values(to.language);
    // Anyone can register any address with any name, so an unconfirmed name is a stranger's text.
    let name = to.name.as_ref().filter(|_| to.state != account::State::Unverified);
    values.set("display_name", name.map_or_else(|| to.email.readable(), |n| n.as_str().to_owned()));
    values.set("email", to.email.readable());
    if let Some((valid_for, expires_at)) = valid_for.zip(expires_at) {
        values.set("valid_for", to.language.duration(valid_for));
        values.set("expires_at", expires_at.utc_minute());
    }

    call.sql(
        "INSERT INTO mail_events (tenant_id, id, site_id, address_id, account_id, kind, language,
                                  values_sealed, priority, state, created_at, due_at, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $11, $12)",
    )
    .bind(id)
    .bind(call.site.id)
    .bind(to.address_id)
    .bind(to.id)
    .bind(kind)
    .bind(to.language)
    .bind(call.core.keys.seal(&values_context(id), &values)?)
    .bind(priority)
    .bind(State::Waiting)
    .bind(call.now())
    .bind(expires_at)
    .run(tx)
    .await?;
    tx.wake_workers_on_commit();
    Ok(())
}

pub(super) fn values_context(id: MailId) -> String {
    format!("mail values {id}")
}
