use serde_json::json;

use super::{Rebinding, Report, Scope, rebind, rebinding, undo};
use crate::Error;
use crate::access::{Permit, can};
use crate::recovery::{self, ResetProof};
use crate::sign_in::{self, Decision, Step};
use crate::testing::{ANN, BOB, Browser, OTHER_PASSWORD, PASSWORD, World, minutes, race, token_in};

async fn bound_to(devices: usize) -> (World, Browser) {
    let world = World::new().await;
    world.set_policy(json!({ "binding": { "enabled": true, "devices": devices } })).await;
    let ann = world.member(ANN).await;
    (world, ann)
}

async fn signed_in(browsers: &[Browser]) -> Vec<bool> {
    let mut states = Vec::new();
    for browser in browsers {
        states.push(browser.is_signed_in().await);
    }
    states
}

fn console(world: &World) -> Permit<can::ManageDevices> {
    world.console()
}

#[tokio::test]
async fn at_the_limit_the_device_seen_longest_ago_is_named_and_signed_out() {
    let (world, first) = bound_to(2).await;
    world.pass(minutes(1));
    let second = world.browser().signed_in_by_approval(ANN).await;
    let mut third = world.browser();
    let link = third.ask_for_approval(ANN).await;
    let replaces = sign_in::pending_approval(&third.call(), &link).await.unwrap().replaces;
    assert_eq!(
        replaces.iter().map(|device| device.id).collect::<Vec<_>>(),
        [first.session().await.unwrap().device_id]
    );

    third.decide(&link, Decision::Approve).await.unwrap();
    third.go_on().await.unwrap();
    assert_eq!(signed_in(&[first.clone(), second, third]).await, [false, true, true]);
    first.clone().ask_for_approval(ANN).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn racing_approvals_leave_one_browser_signed_in() {
    let (world, ann) = bound_to(1).await;
    let mut approved = Vec::new();
    for _ in 0..6 {
        let mut twin = world.browser().at("192.0.2.1");
        let link = twin.ask_for_approval(ANN).await;
        approved.push(async move {
            twin.decide(&link, Decision::Approve).await.unwrap();
            assert_eq!(twin.go_on().await, Ok(None));
            twin
        });
    }
    let mut browsers = race(approved).await;
    browsers.push(ann);
    assert_eq!(signed_in(&browsers).await.iter().filter(|&&is| is).count(), 1);
    assert_eq!(world.values("SELECT id FROM devices WHERE bound_at IS NOT NULL").await.len(), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn of_copies_of_a_device_token_one_lives_on() {
    let (world, mut ann) = bound_to(1).await;
    let copies = (0..5).map(|_| {
        let mut copy = world.browser().at("192.0.2.1");
        copy.client.device_token = ann.client.device_token.clone();
        async move {
            let step = copy.sign_in(ANN, PASSWORD).await.unwrap();
            assert!(matches!(step, None | Some(Step::Approval)));
            copy
        }
    });
    let copies = race(copies).await;
    assert_eq!(signed_in(&copies).await.iter().filter(|&&is| is).count(), 1);
    assert!(!ann.is_signed_in().await);
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(Some(Step::Approval)));
}

#[tokio::test]
async fn neither_trust_nor_a_reset_nor_an_older_session_gets_around_binding() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let other = world.browser().signed_in_by_code(ANN).await;
    world.set_policy(json!({ "binding": { "enabled": true } })).await;
    let ann = ann.signed_in_by_approval(ANN).await;
    assert_eq!(signed_in(&[ann, other.clone()]).await, [true, false]);

    let mut other = other;
    recovery::forgot_password(&other.call(), ANN).await.unwrap();
    let token = token_in(&world.one_mail().await);
    let reset =
        recovery::reset_password(&other.call(), ResetProof::Link(token.expose()), OTHER_PASSWORD)
            .await;
    other.client.device_token = reset.unwrap();
    assert_eq!(other.sign_in(ANN, OTHER_PASSWORD).await, Ok(Some(Step::Approval)));
}

#[tokio::test]
async fn with_one_session_the_newest_ends_the_others_and_both_stay_bound() {
    let (world, mut ann) = bound_to(2).await;
    world
        .set_policy(json!({ "binding": { "enabled": true, "devices": 2, "one_session": true } }))
        .await;
    let phone = world.browser().signed_in_by_approval(ANN).await;
    assert!(!ann.is_signed_in().await);
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(None));
    assert_eq!(signed_in(&[ann, phone]).await, [true, false]);
}

#[tokio::test]
async fn rebinding_stops_sessions_and_tokens_and_can_be_undone_for_those_who_have_not() {
    let (world, ann) = bound_to(1).await;
    let mut bob = world.member(BOB).await;
    for (email, change) in
        [("cy@example.com", "valid_until = 1"), ("di@example.com", "state = 'locked'")]
    {
        let id = world.member(email).await.session().await.unwrap().account.id;
        world.execute(format!("UPDATE accounts SET {change} WHERE id = '{id}'")).await;
    }
    let other_tenant =
        world.browser().on(&world.add_tenant("shop.example").await).joined_as(ANN).await;
    let mut approved = world.browser();
    let link = approved.ask_for_approval(ANN).await;
    approved.decide(&link, Decision::Approve).await.unwrap();
    let (permit, expected) =
        (console(&world), Report { total: 4, marked: 2, skipped: 2, failed: 0 });

    let before = world.dump().await;
    assert_eq!(rebind(&permit, Scope::Tenant, true, drop).await, Ok(expected));
    assert_eq!(world.dump().await, before);

    assert_eq!(rebind(&permit, Scope::Tenant, false, drop).await, Ok(expected));
    assert_eq!(signed_in(&[ann.clone(), bob.clone(), other_tenant]).await, [false, false, true]);
    assert_eq!(approved.go_on().await, Err(Error::AttemptOver));
    let mut old_token = ann.clone();
    let ann = ann.signed_in_by_approval(ANN).await;
    assert_eq!(rebinding(&permit).await, Ok(Rebinding { waiting: 1, rebound: 1 }));

    assert_eq!(undo(&permit, Scope::Tenant, true).await, Ok(1));
    bob.ask_for_approval(BOB).await;
    assert_eq!(undo(&permit, Scope::Tenant, false).await, Ok(1));
    assert_eq!(bob.sign_in(BOB, PASSWORD).await, Ok(None));
    assert_eq!(old_token.sign_in(ANN, PASSWORD).await, Ok(Some(Step::Approval)));
    assert!(ann.is_signed_in().await);
}

#[tokio::test]
async fn an_account_that_fails_spares_the_others_and_is_tried_again() {
    let world = World::new().await;
    let (ann, bob) = (world.member(ANN).await, world.member(BOB).await);
    let id = bob.session().await.unwrap().account.id;
    world.execute(format!("CREATE UNIQUE INDEX fault ON audit_log (account_id) WHERE account_id = '{id}' AND action IN ('registered', 'rebind_forced')")).await;
    let permit = console(&world);
    assert_eq!(
        rebind(&permit, Scope::Tenant, false, drop).await,
        Ok(Report { total: 2, marked: 1, skipped: 0, failed: 1 })
    );
    let ann = ann.signed_in_by_approval(ANN).await;
    world.execute("DROP INDEX fault").await;
    assert_eq!(
        rebind(&permit, Scope::Tenant, false, drop).await,
        Ok(Report { total: 2, marked: 2, skipped: 0, failed: 0 })
    );
    assert_eq!(signed_in(&[ann, bob]).await, [true, false]);
}

#[tokio::test(flavor = "multi_thread")]
async fn rebinding_10000_accounts_survives_an_interruption_while_sign_ins_go_on() {
    let (world, ann) = bound_to(1).await;
    let mut neighbour =
        world.browser().on(&world.add_tenant("shop.example").await).joined_as(BOB).await;
    let ann_id = ann.session().await.unwrap().account.id;
    // Their ids come after Ann's, and every tenth licence has ended.
    let many = format!(
        "WITH RECURSIVE numbers (n) AS (SELECT 10001 UNION ALL SELECT n + 1 FROM numbers WHERE n < 19999),
         many (tenant, id, n) AS (SELECT '{}', 'ffffffff-0000-7000-8000-0000000' || n, n FROM numbers)",
        ann.site.tenant_id
    );
    for insert in [
        "INSERT INTO accounts (tenant_id, id, state, language, valid_until, created_at, updated_at)
         SELECT tenant, id, 'active', 'en', CASE WHEN n % 10 = 0 THEN 1 END, 0, 0 FROM many",
        "INSERT INTO addresses SELECT tenant, id, n || '@example.com', 0 FROM many",
        "INSERT INTO address_relations SELECT tenant, id, 'primary', id, 0 FROM many",
    ] {
        world.execute(format!("{many} {insert}")).await;
    }
    world.execute("ANALYZE").await;
    world.execute("UPDATE tenants SET policy = '{\"limits\": {\"sign_in_per_ip\": []}}' WHERE is_agency = 0").await;
    let command = console(&world.other_node(|_| {}).await.unwrap());

    let (report_progress, mut progress) = tokio::sync::watch::channel(Report::default());
    tokio::select! {
        _ = rebind(&command, Scope::Tenant, false, |report| { report_progress.send_replace(report); }) => panic!("it was not interrupted"),
        _ = progress.wait_for(|report| report.marked > 2000) => {}
    }
    assert!((2000..9000).contains(&rebinding(&command).await.unwrap().waiting));
    let ann = ann.signed_in_by_approval(ANN).await;

    let mut meanwhile = 0;
    let report = tokio::select! {
        report = tokio::spawn(async move { rebind(&command, Scope::Tenant, false, drop).await }) => report.unwrap(),
        () = async {
            loop {
                assert_eq!(neighbour.sign_in(BOB, PASSWORD).await, Ok(None));
                meanwhile += 1;
            }
        } => unreachable!(),
    };
    assert!(meanwhile >= 10, "{meanwhile} sign-ins");
    assert_eq!(report, Ok(Report { total: 10_000, marked: 9001, skipped: 999, failed: 0 }));
    assert_eq!(rebinding(&console(&world)).await, Ok(Rebinding { waiting: 9000, rebound: 1 }));
    assert_eq!(world.audited("rebind_forced").await, 9001);
    assert_eq!(ann.session().await.unwrap().account.id, ann_id);
}
