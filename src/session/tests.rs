use std::time::Duration;

use super::*;
use crate::Error;
use crate::geo::sample::LINKOPING;
use crate::language::Language;
use crate::testing::{ANN, BOB, PASSWORD, START, World, days, minutes, race};

#[tokio::test]
async fn a_session_lasts_as_long_as_it_should() {
    for (stay_signed_in, own_length, length) in [
        (false, "NULL", days(7)),
        (true, "NULL", days(30)),
        (true, "3600", minutes(60)),
        (false, "99999999", days(30)),
    ] {
        let world = World::new().await;
        let mut ann = world.member(ANN).await;
        world.execute(format!("UPDATE accounts SET session_seconds = {own_length}")).await;
        ann.stay_signed_in = stay_signed_in;
        ann.sign_in(ANN, PASSWORD).await.unwrap();
        world.pass(length - Duration::from_secs(1));
        assert!(ann.is_signed_in().await);
        world.pass(Duration::from_secs(1));
        assert!(!ann.is_signed_in().await);
    }
}

#[tokio::test]
async fn signing_out_ends_that_session_on_every_node() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let laptop = world.browser().signed_in_by_code(ANN).await;
    let mut copy = ann.clone();
    copy.world = world.other_node(|_| {}).await.unwrap();
    assert!(copy.is_signed_in().await);

    ann.sign_out().await;
    ann.sign_out().await;
    assert!(!copy.is_signed_in().await);
    assert!(laptop.is_signed_in().await);
    assert_eq!(world.audited("signed_out").await, 1);
}

#[tokio::test]
async fn checks_that_share_a_query_each_get_their_own_answer() {
    let world = World::new().await;
    let (ann, bob) = (world.member(ANN).await, world.member(BOB).await);
    let gone = world.browser().signed_in_by_code(ANN).await;
    let damaged = world.browser().signed_in_by_code(BOB).await;
    let abroad = ann.clone().on(&world.add_tenant("login.acme.example").await);
    let mut ids = Vec::new();
    for browser in [&ann, &bob, &gone, &damaged] {
        ids.push(browser.session().await.unwrap().id);
    }
    gone.sign_out().await;
    world.execute(format!("UPDATE sessions SET proofs = '?' WHERE id = '{}'", ids[3])).await;

    let cases = [
        (&ann, ids[0], Ok(ANN)),
        (&gone, ids[2], Err(401)),
        (&bob, ids[1], Ok(BOB)),
        (&damaged, ids[3], Err(500)),
        (&abroad, ids[0], Err(401)),
    ];
    for at_once in [3, 5, 17, 60] {
        let checks = cases.iter().cycle().take(at_once).map(|&(browser, id, expected)| {
            let call = browser.call();
            async move {
                let found = by_id(&call, id).await;
                let found = found.as_ref().map(|session| session.account.email.as_str());
                assert_eq!(found.map_err(Error::status), expected);
            }
        });
        race(checks).await;
    }
}

#[tokio::test]
async fn last_seen_follows_the_user_but_not_on_every_request() {
    let world = World::new().await;
    let ann = world.member(ANN).await.at(LINKOPING);
    world.pass(minutes(4));
    assert_eq!(ann.devices().await[0].last_seen_at, START);

    world.pass(minutes(1));
    let device = ann.devices().await.remove(0);
    assert_eq!([device.last_seen_at, device.sessions[0].last_seen_at], [START + minutes(5); 2]);
    let place = device.whereabouts.place_name(Language::German);
    assert_eq!(place, Some("Linköping, Östergötland County, Schweden"));
}

#[tokio::test]
async fn a_user_ends_one_other_session_or_all_but_nobody_elses() {
    let world = World::new().await;
    let (ann, bob) = (world.member(ANN).await, world.member(BOB).await);
    let phone = world.browser().signed_in_by_code(ANN).await;
    let mut tablet = world.browser().signed_in_by_code(ANN).await;
    let (call, own) = (ann.call(), ann.session().await.unwrap());
    let (phones, bobs) = (phone.session().await.unwrap().id, bob.session().await.unwrap().id);

    assert_eq!(end_other(&call, &own, own.id).await, Err(Error::CannotEndCurrentSession));
    assert_eq!(end_other(&call, &own, bobs).await, Err(Error::SessionNotFound));
    end_other(&call, &own, phones).await.unwrap();
    assert!(!phone.is_signed_in().await && tablet.is_signed_in().await);
    assert_eq!(end_other(&call, &own, phones).await, Err(Error::SessionNotFound));

    assert_eq!(end_others(&call, &own).await, Ok(1));
    assert!(!tablet.is_signed_in().await && ann.is_signed_in().await && bob.is_signed_in().await);
    assert_eq!(tablet.sign_in(ANN, PASSWORD).await, Ok(None), "it is still trusted");
}

#[tokio::test]
async fn the_guard_token_ends_with_its_session_and_is_no_other_secret() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let (call, guard) = (ann.call(), ann.cookie.unwrap().guard_token());
    assert!(by_guard_token(&call, &guard).await.unwrap().is_some());
    assert!(!world.dump().await.contains(guard.expose()));
    assert_eq!(
        crate::token::refresh(&call, guard.expose()).await.err(),
        Some(Error::Unauthenticated)
    );
    ann.sign_out().await;
    assert!(by_guard_token(&call, &guard).await.unwrap().is_none());
}

#[tokio::test]
async fn a_role_counts_only_once_the_authenticator_was_passed() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    for grant in ["'role', 'support'", "'permission', 'users:lock'", "'role', 'billing_admin'"] {
        world
            .execute(format!(
                "INSERT INTO account_grants SELECT tenant_id, id, {grant}, 0, NULL FROM accounts"
            ))
            .await;
    }
    let mut session = ann.session().await.unwrap();
    assert_eq!(session.roles().chain(session.permissions()).collect::<Vec<_>>(), ["user"]);
    (session.proofs.authenticator, session.account.has_authenticator) = (true, true);
    assert_eq!(session.roles().collect::<Vec<_>>(), ["user", "billing_admin", "support"]);
    assert_eq!(
        session.permissions().collect::<Vec<_>>(),
        [
            "licences:manage",
            "plans:manage",
            "users:lock",
            "users:sessions:revoke",
            "users:sessions:view",
            "users:unlock",
            "users:view"
        ]
    );
}
