use std::time::Duration;

use crate::geo::sample::LINKOPING;
use crate::language::Language;
use crate::testing::{ANN, PASSWORD, START, World, days, minutes};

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
