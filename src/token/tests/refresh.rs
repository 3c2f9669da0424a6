use std::time::Duration;

use super::{refusal, signed_in};
use crate::Error;
use crate::client::UserAgent;
use crate::testing::{ANN, BOB, FIREFOX, minutes, race};

#[tokio::test(flavor = "multi_thread")]
async fn parallel_refreshes_on_two_nodes_all_get_one_successor() {
    let (world, browser, app) = signed_in().await;
    let nodes = [world.other_node(|_| {}).await.unwrap(), world.clone()];
    let tabs =
        (0..30).map(|n| crate::testing::Browser { world: nodes[n % 2].clone(), ..app.clone() });
    let mut tabs = race(tabs.map(|mut tab| async move {
        let jwt = tab.refresh().await.unwrap();
        assert_eq!(refusal(&tab, &jwt).await, None);
        tab
    }))
    .await;

    assert!(tabs.iter().all(|tab| tab.refresh_token == tabs[0].refresh_token));
    assert_ne!(tabs[0].refresh_token, app.refresh_token);
    assert!(!world.dump().await.contains(tabs[0].refresh_token.as_ref().unwrap().expose()));
    world.pass(minutes(1));
    tabs[7].refresh().await.unwrap();
    assert!(browser.is_signed_in().await);
}

#[tokio::test]
async fn a_late_reuse_ends_all_the_accounts_sessions_once() {
    let (world, browser, mut app) = signed_in().await;
    let bob = world.member(BOB).await;
    let copy = app.clone();
    let jwt = app.refresh().await.unwrap();
    world.pass(Duration::from_secs(10));
    copy.clone().refresh().await.unwrap();

    world.pass(Duration::from_millis(1));
    assert_eq!(copy.clone().refresh().await, Err(Error::SessionRevoked));
    assert_eq!(refusal(&app, &jwt).await, Some(Error::SessionRevoked));
    assert_eq!(app.refresh().await, Err(Error::SessionRevoked));
    assert!(!browser.is_signed_in().await && bob.is_signed_in().await);

    let afresh = world.browser().signed_in_by_code(ANN).await;
    assert_eq!(copy.clone().refresh().await, Err(Error::SessionRevoked));
    assert!(afresh.is_signed_in().await);
    assert_eq!(world.audited("refresh_token_reused").await, 1);
}

#[tokio::test]
async fn another_network_or_browser_is_refused_and_revokes_nothing() {
    let (world, _, _) = signed_in().await;
    for (home, next_door, away) in [
        ("198.51.100.1", "198.51.100.254", "198.51.101.1"),
        ("2001:db8:1::1", "2001:db8:1:ffff::1", "2001:db8:2::1"),
    ] {
        let app = world.browser().at(home).using_tokens().signed_in_by_code(ANN).await;
        assert_eq!(app.clone().at(away).refresh().await, Err(Error::Unauthenticated));
        let mut other = app.clone();
        other.client.user_agent = UserAgent::new(b"curl/8.0");
        assert_eq!(other.refresh().await, Err(Error::Unauthenticated));

        world.pass(minutes(1));
        let mut updated = app.at(next_door);
        updated.client.user_agent = UserAgent::new(FIREFOX.replace("140", "141").as_bytes());
        updated.refresh().await.unwrap();
    }
}

#[tokio::test]
async fn a_tenant_can_turn_binding_off() {
    let (world, _, app) = signed_in().await;
    world.execute(r#"UPDATE tenants SET policy = '{"bind_refresh_tokens": false}'"#).await;
    app.at("203.0.113.1").refresh().await.unwrap();
}

#[tokio::test]
async fn a_refusal_for_the_rate_does_not_spend_the_token() {
    let (world, _, mut app) = signed_in().await;
    for _ in 0..10 {
        app.refresh().await.unwrap();
    }
    assert_eq!(app.refresh().await, Err(Error::RateLimited { retry_after: minutes(1) }));
    world.pass(minutes(1));
    app.refresh().await.unwrap();
}
