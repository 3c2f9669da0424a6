use serde_json::json;

use super::*;
use crate::Error;
use crate::account::{self, Preferences, admin};
use crate::client::UserAgent;
use crate::geo::sample::{BOXFORD, SAN_DIEGO};
use crate::invitation::{self, Acceptance, Invite};
use crate::purge::purge;
use crate::sign_in::{self, Decision};
use crate::testing::{ANN, BOB, Browser, PASSWORD, World, days, minutes, token_in};

const TRACES: [&str; 9] =
    ["zoe", "Zoë", "Quimby", BOXFORD, SAN_DIEGO, "Boxford", "San Diego", "Telltale", "ZoePad"];

fn zoes_browser(world: &World, ip: &str) -> Browser {
    let mut browser = world.browser().at(ip);
    browser.client.user_agent = UserAgent::new(b"Telltale/1.0");
    browser
}

/// An employee of the agency who has left traces wherever they can be left.
async fn busy_account(world: &World) -> Browser {
    world.set_policy(json!({ "address_change": true })).await;
    let shop = world.add_tenant("shop.example").await;
    world.staff(BOB, "agency_owner").await;
    invitation::invite(
        &world.console(),
        &Invite { email: "zoe.first@example.com".to_owned(), ..Invite::default() },
    )
    .await
    .unwrap();
    let (mut zoe, token) = (zoes_browser(world, BOXFORD), token_in(&world.one_mail().await));
    let outcome = invitation::accept(
        &zoe.call(),
        Acceptance { token: token.expose(), password: PASSWORD, name: "Zoë Quimby" },
    )
    .await;
    zoe.follow(outcome.unwrap());
    world.one_mail().await;
    let session = zoe.session().await.unwrap();

    request_address(&zoe.call(), &session, "zoe@example.com").await.unwrap();
    confirm_address(&zoe.call(), &token_in(&world.one_mail().await)).await.unwrap();
    world.one_mail().await;
    zoe.sign_in("zoe@exmaple.com", PASSWORD).await.unwrap_err();
    zoe.sign_in("zoe@example.com", "wrong").await.unwrap_err();
    let link = zoes_browser(world, SAN_DIEGO).ask_for_approval("zoe@example.com").await;
    sign_in::decide(&zoe.call(), &link, Decision::Block, false).await.unwrap();
    world.mails().await;
    world.execute("UPDATE accounts SET must_reset_password = 0").await;

    let zoe = zoe.signed_in_by_code("zoe@example.com").await;
    zoe.set_up_authenticator().await;
    world.grant("zoe@example.com", "agency_employee").await;
    let (call, session) = (zoe.call(), zoe.session().await.unwrap());
    crate::device::change(
        &call,
        &session,
        session.device_id,
        crate::device::Change { name: Some("ZoePad"), trusted: None },
    )
    .await
    .unwrap();
    crate::tenant::rename(&zoe.permit_at(Some(shop.tenant_id)).await.unwrap(), "Shop", None)
        .await
        .unwrap();
    admin::unlock(&world.console(), session.account.id, Some("Zoë Quimby called")).await.unwrap();
    request_address(&call, &session, "zoe.next@example.com").await.unwrap();
    world.mails().await;
    world.execute("UPDATE mail_messages SET problem = (SELECT '550 ' || e.email FROM mail_events m JOIN addresses e ON e.id = m.address_id WHERE m.id = mail_messages.id)").await;
    zoe
}

/// `dump` asks the database for its tables, so this covers later ones too.
async fn traces(world: &World) -> Vec<&'static str> {
    let dump = world.dump().await;
    TRACES.into_iter().filter(|trace| dump.contains(trace)).collect()
}

#[tokio::test]
async fn anonymising_leaves_no_trace_in_any_table_and_keeps_the_audit_trail() {
    let world = World::new().await;
    let zoe = busy_account(&world).await;
    let id = zoe.session().await.unwrap().account.id;
    assert_eq!(traces(&world).await, TRACES);
    let entries = world.values("SELECT id FROM audit_log").await.len();

    admin::anonymise(&world.console(), id, Some("Asked for by Ms Quimby")).await.unwrap();
    assert_eq!(traces(&world).await, [""; 0]);
    assert_eq!(
        world.values(format!("SELECT id FROM mail_events WHERE about_id = '{id}'")).await,
        [""; 0]
    );
    assert_eq!(world.values("SELECT id FROM audit_log").await.len(), entries + 1);
    assert!(!zoe.is_signed_in().await);
    assert_ne!(world.member("zoe@example.com").await.session().await.unwrap().account.id, id);
}

#[tokio::test]
async fn a_deletion_can_be_cancelled_for_30_days_and_then_erases() {
    let world = World::new().await;
    let zoe = busy_account(&world).await;
    let session = zoe.session().await.unwrap();
    schedule_deletion(&zoe.call(), &session).await.unwrap();
    let link = token_in(&world.one_mail().await);
    let mut ann = world.member(ANN).await;
    schedule_deletion(&ann.call(), &ann.session().await.unwrap()).await.unwrap();
    let anns_link = token_in(&world.one_mail().await);
    assert!(!ann.is_signed_in().await);
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Err(Error::AccountDeactivated));

    world.pass(days(30) - minutes(1));
    purge(&ann.call()).await.unwrap();
    cancel_deletion(&ann.call(), &anns_link).await.unwrap();
    assert!(traces(&world).await.contains(&"Quimby"));
    world.pass(minutes(2));
    assert_eq!(cancel_deletion(&zoe.call(), &link).await, Err(Error::LinkInvalid));
    purge(&ann.call()).await.unwrap();
    assert_eq!(traces(&world).await, [""; 0]);
    assert!(ann.sign_in(ANN, PASSWORD).await.is_ok());
}

#[tokio::test]
async fn the_export_holds_what_is_stored_and_no_secret() {
    let world = World::new().await;
    let zoe = busy_account(&world).await;
    let session = zoe.session().await.unwrap();
    let export = export_own(&zoe.call(), &session).await.unwrap().to_string();
    assert_eq!(
        TRACES.into_iter().filter(|trace| !export.contains(trace)).collect::<Vec<_>>(),
        [""; 0]
    );
    assert!(!export.contains("argon2") && !export.contains(BOB));
    world.pass(minutes(10));
    assert_eq!(export_own(&zoe.call(), &session).await, Err(Error::ReauthRequired));
    assert_eq!(schedule_deletion(&zoe.call(), &session).await, Err(Error::ReauthRequired));
}

#[tokio::test]
async fn an_address_changes_only_where_allowed_and_once_its_mailbox_agrees() {
    let world = World::new().await;
    let (mut ann, _bob) = (world.member(ANN).await, world.member(BOB).await);
    let session = ann.session().await.unwrap();
    assert_eq!(
        request_address(&ann.call(), &session, "new@example.com").await,
        Err(Error::Forbidden)
    );
    world.set_policy(json!({ "address_change": true })).await;

    request_address(&ann.call(), &session, BOB).await.unwrap();
    assert_eq!(
        confirm_address(&ann.call(), &token_in(&world.one_mail().await)).await,
        Err(Error::AddressTaken)
    );

    world.browser().link_for("new@example.com", "a squatter’s password").await;
    crate::recovery::forgot_password(&ann.call(), ANN).await.unwrap();
    let old_reset = token_in(&world.one_mail().await);
    request_address(&ann.call(), &session, "new@example.com").await.unwrap();
    let link = token_in(&world.one_mail().await);
    assert_eq!(ann.session().await.unwrap().account.email.as_str(), ANN);
    confirm_address(&world.browser().call(), &link).await.unwrap();
    let notice = world.one_mail().await;
    assert!(notice.to.contains(ANN) && notice.plain.contains("new@example.com"));
    assert!(crate::recovery::pending(&ann.call(), old_reset.expose()).await.is_err());
    assert_eq!(ann.sign_in("new@example.com", PASSWORD).await, Ok(None));
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Err(Error::InvalidCredentials));
}

#[tokio::test]
async fn purging_removes_what_has_expired_and_nothing_that_is_in_use() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    world.browser().ask_for_code(ANN).await;
    world.browser().sign_in(ANN, "wrong").await.unwrap_err();
    invitation::invite(&world.console(), &Invite { email: BOB.to_owned(), ..Invite::default() })
        .await
        .unwrap();
    account::change_preferences(
        &ann.call(),
        &ann.session().await.unwrap(),
        Preferences { name: Some("Ann"), ..Default::default() },
    )
    .await
    .unwrap();
    world.mails().await;
    let before = world.dump().await;
    purge(&ann.call()).await.unwrap();
    assert_eq!(world.dump().await, before);

    world.pass(days(500));
    purge(&ann.call()).await.unwrap();
    for table in [
        "sessions",
        "devices",
        "sign_ins",
        "sign_in_codes",
        "links",
        "invitations",
        "rate_limits",
        "streaks",
        "mail_events",
        "mail_messages",
        "audit_log",
    ] {
        assert_eq!(
            world.values(format!("SELECT tenant_id FROM {table}")).await,
            [""; 0],
            "{table}"
        );
    }
    assert_eq!(world.values("SELECT email FROM addresses").await, [ANN]);
    world.browser().signed_in_by_code(ANN).await;
}
