use std::time::Duration;

use crate::Error;
use crate::policy::Limit;
use crate::testing::{Browser, World, minutes, race};

async fn fail(browser: &Browser) -> crate::Result<()> {
    browser.call().meter_per_ip(Limit::FailedSignInPerIp).take_now().await
}

#[tokio::test]
async fn every_window_holds_and_says_when_it_reopens() {
    let world = World::new().await;
    let browser = world.browser();
    for _ in 0..5 {
        fail(&browser).await.unwrap();
    }
    world.pass(Duration::from_secs(20));
    let retry_after = Duration::from_secs(40);
    assert_eq!(fail(&browser).await, Err(Error::RateLimited { retry_after }));

    world.pass(retry_after);
    for _ in 0..5 {
        fail(&browser).await.unwrap();
    }
    assert_eq!(fail(&browser).await, Err(Error::RateLimited { retry_after: minutes(14) }));
    world.pass(minutes(14));
    fail(&browser).await.unwrap();
}

#[tokio::test(flavor = "multi_thread")]
async fn a_limit_is_exact_across_nodes_under_parallel_use() {
    let world = World::new().await;
    let nodes = [world.other_node(|_| {}).await.unwrap(), world];
    let browsers = (0..40).map(|n| nodes[n % 2].browser().at("203.0.113.1"));
    let results = race(browsers.map(|browser| async move { fail(&browser).await })).await;
    assert_eq!(results.iter().filter(|result| result.is_ok()).count(), 5);
    assert_eq!(results.iter().filter(|r| matches!(r, Err(Error::RateLimited { .. }))).count(), 35);
}

#[tokio::test]
async fn ipv6_counts_by_network_and_no_address_is_stored() {
    let world = World::new().await;
    for host in 1..=5 {
        fail(&world.browser().at(&format!("2001:db8:0:1::{host}"))).await.unwrap();
    }
    assert!(fail(&world.browser().at("2001:db8:0:1:ffff::9")).await.is_err());
    fail(&world.browser().at("2001:db8:0:2::1")).await.unwrap();
    assert!(!world.dump().await.contains("2001:db8"));
}
