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

    fn holder(account: &Account) -> Self {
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
    insert(call, tx, to, None, mail).await
}

/// Tells the tenant's admins about one of its accounts, or the agency's owners if it has none.
pub(crate) async fn enqueue_for_admins(
    call: &Call,
    tx: &mut Tx,
    about: AccountId,
    mail: impl Fn(&Site) -> Mail,
) -> Result<()> {
    let agency = Call { site: call.core.first_site(), ..call.clone() };
    for (call, role) in [(call, Role::Admin), (&agency, Role::AgencyOwner)] {
        let admins: Vec<Account> = call
            .sql(select_account!(
                "",
                "WHERE a.tenant_id = $1 AND a.state = 'active' AND a.id IN (SELECT account_id FROM account_grants
                     WHERE tenant_id = $1 AND kind = 'role' AND name IN ($2, 'agency_owner'))"
            ))
            .bind(role.name())
            .all(tx)
            .await?;
        for admin in &admins {
            insert(call, tx, Recipient::holder(admin), Some(about), mail(&call.site)).await?;
        }
        if !admins.is_empty() {
            break;
        }
    }
    Ok(())
}

async fn insert(
    call: &Call,
    tx: &mut Tx,
    to: Recipient,
    about: Option<AccountId>,
    mail: Mail,
) -> Result<()> {
    let id: MailId = call.core.new_id();
    let (kind, priority, valid_for) = (mail.kind(), mail.priority(), mail.valid_for());
    let expires_at = valid_for.map(|valid_for| call.now() + valid_for);

    let mut values = mail.values(to.language);
    values.set(
        "display_name",
        to.name.map_or_else(|| to.email.readable(), |name| name.as_str().to_owned()),
    );
    values.set("email", to.email.readable());
    if let Some((valid_for, expires_at)) = valid_for.zip(expires_at) {
        values.set("valid_for", to.language.duration(valid_for));
        values.set("expires_at", expires_at.utc_minute());
    }

    call.sql(
        "INSERT INTO mail_events (tenant_id, id, site_id, address_id, account_id, kind, language,
                                  values_sealed, priority, state, created_at, due_at, expires_at, about_id)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $11, $12, $13)",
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
    .bind(expires_at).bind(about)
    .run(tx)
    .await?;
    tx.wake_workers_on_commit();
    Ok(())
}

pub(super) fn values_context(id: MailId) -> String {
    format!("mail values {id}")
}
