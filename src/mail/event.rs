use super::{Mail, State};
use crate::access::Role;
use crate::account::store::select_account;
use crate::account::{self, Account, Name};
use crate::address::Email;
use crate::database::Tx;
use crate::id::{AccountId, AddressId, MailId};
use crate::language::Language;
use crate::tenant::Site;
use crate::{Call, Result};

pub(crate) struct Recipient {
    pub address: AddressId,
    pub account: Option<AccountId>,
    pub email: Email,
    pub name: Option<Name>,
    pub language: Language,
}

impl Recipient {
    /// Someone of whom only the address is known.
    pub fn stranger(address: AddressId, email: &Email, language: Language) -> Self {
        Self { address, account: None, email: email.clone(), name: None, language }
    }

    pub fn holder(account: &Account) -> Self {
        // Anyone can register any address with any name, so an unconfirmed name is a stranger's text.
        let name = account.name.clone().filter(|_| account.state != account::State::Unverified);
        Self {
            account: Some(account.id),
            name,
            ..Self::stranger(account.address_id, &account.email, account.language)
        }
    }
}

/// Asks for a mail to the account. It goes out if, and only if, `tx` commits.
pub(crate) async fn enqueue(call: &Call, tx: &mut Tx, to: &Account, mail: Mail) -> Result<()> {
    if to.state == account::State::Anonymised {
        return Ok(());
    }
    enqueue_to(call, tx, Recipient::holder(to), mail).await
}

pub(crate) async fn enqueue_to(call: &Call, tx: &mut Tx, to: Recipient, mail: Mail) -> Result<()> {
    enqueue_about(call, tx, to, None, mail).await
}

/// Tells the tenant's admins about one of its accounts, or the agency's owners if it has none.
pub(crate) async fn enqueue_for_admins(
    call: &Call,
    tx: &mut Tx,
    about: AccountId,
    mail: impl Fn(&Site) -> Mail,
) -> Result<()> {
    let (call, admins) = admins(call, tx).await?;
    for admin in &admins {
        enqueue_about(
            &call,
            tx,
            Recipient::holder(admin),
            Some(about.to_string()),
            mail(&call.site),
        )
        .await?;
    }
    Ok(())
}

/// The tenant's admins or else the agency's owners, oldest first, with a call at their tenant.
pub(crate) async fn admins(call: &Call, tx: &mut Tx) -> Result<(Call, Vec<Account>)> {
    let holding = |call: &Call, role: Role| {
        call.sql(select_account!(
            "",
            "WHERE a.tenant_id = $1 AND a.state = 'active' AND a.id IN (SELECT account_id FROM account_grants
                 WHERE tenant_id = $1 AND kind = 'role' AND name IN ($2, 'agency_owner')) ORDER BY a.id"
        ))
        .bind(role.name())
    };
    let own: Vec<Account> = holding(call, Role::Admin).all(tx).await?;
    if !own.is_empty() {
        return Ok((call.clone(), own));
    }
    let agency = Call { site: call.core.first_site(), ..call.clone() };
    let owners = holding(&agency, Role::AgencyOwner).all(tx).await?;
    Ok((agency, owners))
}

/// `about` is the id of a record that the mail tells of. Erasing that deletes the mail.
pub(crate) async fn enqueue_about(
    call: &Call,
    tx: &mut Tx,
    to: Recipient,
    about: Option<String>,
    mail: Mail,
) -> Result<()> {
    let id: MailId = call.core.new_id();
    let (kind, priority) = (mail.kind(), mail.priority());
    let expires_at = mail.valid_for().map(|valid_for| call.now() + valid_for);
    let values = mail.values(&to.email, to.name.as_ref(), to.language, call.now());
    call.sql(
        "INSERT INTO mail_events (tenant_id, id, site_id, address_id, account_id, kind, language,
                                  values_sealed, priority, state, created_at, due_at, expires_at, about_id, trace)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $11, $12, $13, $14)",
    )
    .bind(id)
    .bind(call.site.id)
    .bind(to.address).bind(to.account)
    .bind(kind)
    .bind(to.language)
    .bind(call.core.keys.seal(&values_context(id), &values)?)
    .bind(priority)
    .bind(State::Waiting)
    .bind(call.now())
    .bind(expires_at).bind(about).bind(crate::telemetry::current_trace())
    .run(tx)
    .await?;
    tx.count_on_commit(&call.core.metrics.email_enqueued);
    tx.wake_workers_on_commit();
    Ok(())
}

pub(super) fn values_context(id: MailId) -> String {
    format!("mail values {id}")
}
