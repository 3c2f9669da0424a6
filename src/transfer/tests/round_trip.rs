use super::{counts, imported};
use crate::access::Staff;
use crate::account::admin::{self, Edit, GrantsEdit};
use crate::secret::MasterKey;
use crate::sign_in::Step;
use crate::testing::{ANN, BOB, World};
use crate::transfer::{Note, export};
use crate::{plan, usage};

async fn exported(world: &World) -> String {
    let mut file = Vec::new();
    export(&Staff::console(world.core.console()), &mut file).await.unwrap();
    String::from_utf8(file).unwrap()
}

/// An installation with keys of its own.
async fn elsewhere() -> World {
    let world = World::new().await;
    world.execute("DELETE FROM secret_keys").await;
    world.execute("DELETE FROM signing_keys").await;
    world.other_node(|config| config.master_key = MasterKey::new(&*config.random)).await.unwrap()
}

#[tokio::test]
async fn export_then_import_elsewhere_loses_nothing() {
    let world = World::new().await;
    imported(&world, include_str!("hashes.csv"), false).await.unwrap();
    let phone = world.member(ANN).await.set_up_authenticator().await;
    let id = world.account(ANN).await.id;
    let typed = serde_json::json!({
        "name": "=1+1 \"<b>\"", "language": "de", "validUntil": "2030-06-01", "sessionLength": "8h", "roles": ["support"],
        "permissions": ["audit:view"], "plan": "PRO", "status": "past_due", "monthlyCapUsd": "12.345", "hardStop": true,
    });
    fn read<T: serde::de::DeserializeOwned>(typed: &serde_json::Value) -> T {
        T::deserialize(typed).unwrap()
    }
    admin::edit(&world.console(), id, &read::<Edit>(&typed)).await.unwrap();
    admin::set_grants(&world.console(), id, &read::<GrantsEdit>(&typed)).await.unwrap();
    plan::edit_as_admin(&world.console(), id, &read(&typed)).await.unwrap();
    usage::set_cap_as_admin(&world.console(), id, &read(&typed)).await.unwrap();
    world.browser().link_for(BOB, crate::testing::PASSWORD).await;
    admin::lock(&world.console(), world.account("phpass@example.com").await.id, None)
        .await
        .unwrap();
    admin::deactivate(&world.console(), world.account("sha256@example.com").await.id, None)
        .await
        .unwrap();
    admin::anonymise(&world.console(), world.account("scrypt@example.com").await.id, None)
        .await
        .unwrap();

    let (file, there) = (exported(&world).await, elsewhere().await);
    assert_eq!(counts(&imported(&there, file.clone(), false).await.unwrap()), [16, 0, 0]);
    assert_eq!(exported(&there).await, file);
    let kept = "SELECT id, state, name, language, valid_until, session_seconds, plan, email_codes, created_at, last_sign_in_at
        FROM accounts WHERE state <> 'anonymised' ORDER BY id";
    assert_eq!(there.values(kept).await, world.values(kept).await);
    let (before, after) = (world.account(ANN).await, there.account(ANN).await);
    assert_eq!(
        (&after.subscription, after.grants.all_permissions()),
        (&before.subscription, before.grants.all_permissions())
    );
    assert_eq!(
        there.browser().at_totp_step(ANN).await.enter_code(&phone.next_code(&there)).await,
        Ok(None)
    );
    assert_eq!(
        there.browser().at_totp_step(ANN).await.enter_backup_code(&phone.backup_codes[0]).await,
        Ok(Some(Step::TotpSetup))
    );
}

#[tokio::test]
async fn backup_codes_of_an_older_version_work_here_and_are_reported_elsewhere() {
    let world = World::new().await;
    world.member(ANN).await.set_up_authenticator().await;
    let id = world.account(ANN).await.id;
    let hash = world.core.keys.hash(&["backup code", &id.to_string(), "ABCD2345"]);
    world.execute("UPDATE authenticators SET backup_key_sealed = NULL").await;
    world
        .execute(format!("INSERT INTO backup_codes SELECT tenant_id, id, '{hash}' FROM accounts"))
        .await;
    let file = exported(&world).await;
    assert_eq!(
        imported(&elsewhere().await, file.clone(), false).await.unwrap().notes
            [&Note::BackupCodesLost],
        1
    );

    imported(&world, file.replace(ANN, BOB), false).await.unwrap();
    for email in [ANN, BOB] {
        assert_eq!(
            world.browser().at_totp_step(email).await.enter_backup_code("abcd-2345").await,
            Ok(Some(Step::TotpSetup))
        );
    }
}
