use super::ROLE;
use crate::account::{self, Account, store};
use crate::address::{self, Email};
use crate::audit::Action;
use crate::database::{Reader, Sql, Tx};
use crate::error::Faults;
use crate::language::Language;
use crate::password::Password;
use crate::secret::Token;
use crate::sign_in::{self, Outcome};
use crate::{Call, Core, Error, Result, authenticator, guessing};

impl Core {
    pub async fn has_owner(&self) -> Result<bool> {
        has_owner(&mut self.database.reader()).await
    }

    /// For the link that is printed at start. It is the same on every node, and dead once there
    /// is an owner.
    pub fn first_owner_token(&self) -> Token {
        self.keys.derive_token(&["first owner"])
    }
}

/// From the settings. Does nothing once there is an owner.
pub async fn create_first(call: &Call, email: &str, password: &str) -> Result<()> {
    if !call.core.has_owner().await?
        && let Some((tx, _)) = appoint(call, email, password, call.site.language).await?
    {
        tx.commit().await?;
    }
    Ok(())
}

pub async fn may_claim(call: &Call, token: &str) -> Result<bool> {
    Ok(call.is_agency()
        && Token::parse(token) == Some(call.core.first_owner_token())
        && !call.core.has_owner().await?)
}

/// By the printed link. The sign-in goes on with setting up an authenticator.
pub async fn claim_first(
    call: &Call,
    token: &str,
    email: &str,
    password: &str,
    language: Language,
) -> Result<Outcome> {
    if !may_claim(call, token).await? {
        return Err(Error::LinkInvalid);
    }
    let (tx, account) =
        appoint(call, email, password, language).await?.ok_or(Error::LinkInvalid)?;
    sign_in::after_console_link(call, tx, &account).await
}

/// `None` if someone else was quicker.
async fn appoint(
    call: &Call,
    email: &str,
    password: &str,
    language: Language,
) -> Result<Option<(Tx, Account)>> {
    let mut faults = Faults::default();
    let email = faults.check("email", Email::parse(email));
    let password = faults.check("password", Password::chosen(password, email.as_ref()));
    let (Some(email), Some(password)) = (email, password) else { return Err(faults.into()) };
    let hash = call.core.hasher.hash(&password).await?;

    let mut tx = call.begin().await?;
    tx.lock("first owner").await?;
    if has_owner(&mut tx).await? {
        return Ok(None);
    }
    let address = address::claim(call, &mut tx, &email).await?;
    let account = store::lock_or_insert(call, &mut tx, &email, address, language).await?;
    // Whoever registered this address earlier keeps nothing.
    account::replace_password(call, &mut tx, &account, &hash, None).await?;
    authenticator::remove(call, &mut tx, &account).await?;
    guessing::start_afresh(call, &mut tx, &email).await?;
    if account.state == account::State::Unverified {
        store::set_profile(call, &mut tx, account.id, None, language).await?;
    }
    store::mark_verified(call, &mut tx, account.id).await?;
    call.sql("UPDATE accounts SET mailbox_waived = 1 WHERE tenant_id = $1 AND id = $2")
        .bind(account.id)
        .run(&mut tx)
        .await?;
    call.sql("INSERT INTO account_grants (tenant_id, account_id, kind, name, created_at) VALUES ($1, $2, 'role', $3, $4)")
        .bind(account.id)
        .bind(ROLE)
        .bind(call.now())
        .run(&mut tx)
        .await?;
    Action::FirstOwnerCreated.about(Some(account.id)).write(call, &mut tx).await?;
    let account = store::get(call, &mut tx, account.id).await?;
    Ok(Some((tx, account)))
}

async fn has_owner(from: &mut Reader) -> Result<bool> {
    let owners = Sql::across_tenants(
        "SELECT COUNT(*) FROM account_grants WHERE kind = 'role' AND name = $1",
    );
    Ok(owners.bind(ROLE).one::<(i64,)>(from).await?.0 > 0)
}
