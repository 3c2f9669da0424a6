use crate::account::{Account, State};
use crate::address::{self, Relation};
use crate::audit::Action;
use crate::database::{Sql, Tx};
use crate::id::{AccountId, AddressId};
use crate::{Call, Result, contact, guessing, invitation};

/// In order. `$2` is the account.
const ERASE: &[&str] = &[
    // Tries with a mistyped address name no account, but come from where its holder was.
    "UPDATE audit_log SET ip = NULL, user_agent = NULL, details = '{}'
     WHERE tenant_id = $1 AND account_id IS NULL AND action || '' = 'sign_in_failed' AND ip IN
        (SELECT ip FROM audit_log WHERE tenant_id = $1 AND account_id = $2 AND (actor_id IS NULL OR actor_id = $2))",
    "UPDATE audit_log SET ip = NULL, user_agent = NULL
     WHERE tenant_id = $1 AND account_id = $2 AND (actor_id IS NULL OR actor_id = $2)",
    "UPDATE audit_log SET details = '{}' WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM mail_events WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM invitations WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM links WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM sign_ins WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM devices WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM authenticators WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM authenticator_drafts WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM account_grants WHERE tenant_id = $1 AND account_id = $2",
    "DELETE FROM address_relations WHERE tenant_id = $1 AND owner_id = $2 AND kind <> 'primary'",
    "UPDATE accounts SET state = 'anonymised', name = NULL, search_text = '', password_hash = NULL,
        password_generation = password_generation + 1, delete_at = NULL, rebinding = NULL, subscription = '{}'
     WHERE tenant_id = $1 AND id = $2",
];

/// What it left in other tenants, as one of the agency's staff or as the subject of an alert.
const ERASE_EVERYWHERE: &[&str] = &[
    "UPDATE audit_log SET ip = NULL, user_agent = NULL
     WHERE actor_id = $1 AND actor_id IS NOT NULL AND actor_id IS DISTINCT FROM account_id",
    "DELETE FROM mail_events WHERE about_id = $1",
];

/// Call before locking an account that is to be erased: registering locks its address first, too.
pub(crate) async fn hold_address(call: &Call, tx: &mut Tx, account: AccountId) -> Result<()> {
    let update = call.sql(
        "UPDATE addresses SET created_at = created_at WHERE tenant_id = $1
           AND id IN (SELECT address_id FROM address_relations WHERE tenant_id = $1 AND owner_id = $2)",
    );
    update.bind(account).run(tx).await.map(drop)
}

/// Frees an address that someone has merely registered.
pub(crate) async fn displace(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    erase(call, tx, account).await?;
    let entry = Action::AccountAnonymised.about(Some(account.id));
    entry
        .detail("reason", "its address was never confirmed, and is another account's now")
        .write(call, tx)
        .await
}

/// Leaves a nameless stub, which keeps the audit log whole. The account must be locked.
pub(crate) async fn erase(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    // Its own, and those that it had or asked for earlier, unless someone else has them now.
    let addresses: Vec<(AddressId,)> = call
        .sql(
            "SELECT id FROM addresses e WHERE tenant_id = $1 AND id IN (
                SELECT address_id FROM address_relations WHERE tenant_id = $1 AND owner_id = $2
                UNION SELECT address_id FROM mail_events WHERE tenant_id = $1 AND account_id = $2
                UNION SELECT address_id FROM invitations WHERE tenant_id = $1 AND account_id = $2)
             AND (id = $3 OR NOT EXISTS (SELECT 1 FROM address_relations r
                WHERE r.tenant_id = $1 AND r.address_id = e.id AND r.owner_id <> $2 AND r.kind IN ('primary', 'pending_change'))
                AND NOT EXISTS (SELECT 1 FROM invitations i WHERE i.tenant_id = $1 AND i.address_id = e.id AND i.state = 'open'))",
        )
        .bind(account.id)
        .bind(account.address_id)
        .all(tx)
        .await?;
    for (address,) in addresses {
        if !has_proved(call, tx, account, address).await?
            && contact::knows(call, tx, address).await?
        {
            leave_alone(call, tx, account, address).await?;
            continue;
        }
        contact::erase_address(call, tx, address).await?;
        for statement in [
            "DELETE FROM mail_events WHERE tenant_id = $1 AND address_id = $2",
            "DELETE FROM invitations WHERE tenant_id = $1 AND address_id = $2",
            "UPDATE addresses SET email = id || '@deleted.local' WHERE tenant_id = $1 AND id = $2",
        ] {
            call.sql(statement).bind(address).run(tx).await?;
        }
    }
    for statement in ERASE {
        call.sql(statement).bind(account.id).run(tx).await?;
    }
    for &statement in ERASE_EVERYWHERE {
        Sql::across_tenants(statement).bind(account.id).run(tx).await?;
    }
    invitation::revoke_those_by(tx, account.id).await?;
    guessing::start_afresh(call, tx, &account.email).await
}

/// Anyone can register a stranger's address, or ask to change to it.
async fn has_proved(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    address: AddressId,
) -> Result<bool> {
    let had_it = call.sql(
        "SELECT id FROM mail_events WHERE tenant_id = $1 AND account_id = $2 AND address_id = $3 AND kind = 'address_changed' LIMIT 1",
    );
    let had_it: Option<(String,)> = had_it.bind(account.id).bind(address).optional(tx).await?;
    Ok(account.state != State::Unverified && (address == account.address_id || had_it.is_some()))
}

/// If the stub would hold `address`, it gets one of its own.
async fn leave_alone(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    address: AddressId,
) -> Result<()> {
    if address == account.address_id {
        let own: AddressId = call.core.new_id();
        let insert = call.sql("INSERT INTO addresses (tenant_id, id, email, created_at) VALUES ($1, $2, $2 || '@deleted.local', $3)");
        insert.bind(own).bind(call.now()).run(tx).await?;
        address::relate(call, tx, own, Relation::Primary, account.id).await?;
    }
    Ok(())
}
