use super::{refusal, signed_in};
use crate::Error;
use crate::testing::{World, days, minutes, race};
use crate::token::Rotation;

async fn published(world: &World) -> Vec<String> {
    world.core.published_keys().await.into_iter().map(|key| key.kid).collect()
}

async fn signing(world: &World) -> String {
    world.core.signing_key().await.unwrap().public.kid
}

#[tokio::test]
async fn the_next_key_is_published_ahead_and_the_old_one_stays_a_day() {
    let world = World::new().await;
    let [first, second] = <[String; 2]>::try_from(published(&world).await).unwrap();
    world.pass(days(90) - minutes(1));
    assert_eq!(signing(&world).await, first);

    world.pass(minutes(1));
    assert_eq!(signing(&world).await, second);
    world.pass(days(1) - minutes(1));
    let during = published(&world).await;
    assert_eq!((during.len(), &during[..2]), (3, &[first, second][..]));
    world.pass(minutes(1));
    assert_eq!(published(&world).await, during[1..]);
}

#[tokio::test(flavor = "multi_thread")]
async fn after_a_long_pause_nodes_agree_on_a_key_that_was_published_before() {
    let world = World::new().await;
    let other = world.other_node(|_| {}).await.unwrap();
    let next = published(&world).await.remove(1);
    world.pass(days(400));
    let asked = [world.clone(), other]
        .map(|node| async move { (signing(&node).await, published(&node).await) });
    let answers = race(asked).await;
    assert_eq!(answers[0], answers[1]);
    assert_eq!((&answers[0].0, answers[0].1.len()), (&next, 2));
}

#[tokio::test]
async fn a_rotation_elsewhere_is_followed_and_keeps_tokens_good() {
    let (world, _, mut app) = signed_in().await;
    let before = app.refresh().await.unwrap();
    let mut elsewhere = app.clone();
    elsewhere.world = world.other_node(|_| {}).await.unwrap();
    let next = published(&world).await.remove(1);
    assert_eq!(elsewhere.world.core.rotate_signing_key(Rotation::KeepOld).await.unwrap().kid, next);
    elsewhere.world.core.rotate_signing_key(Rotation::KeepOld).await.unwrap();

    let after = elsewhere.refresh().await.unwrap();
    assert_eq!([refusal(&app, &before).await, refusal(&app, &after).await], [None, None]);
}

#[tokio::test]
async fn discarded_keys_void_their_tokens_but_no_session() {
    let (world, _, mut app) = signed_in().await;
    let (jwt, old) = (app.refresh().await.unwrap(), published(&world).await);
    assert_eq!(refusal(&app, &jwt).await, None);
    world.core.rotate_signing_key(Rotation::DiscardOld).await.unwrap();
    assert!(published(&world).await.iter().all(|kid| !old.contains(kid)));
    assert_eq!(refusal(&app, &jwt).await, Some(Error::Unauthenticated));
    let renewed = app.refresh().await.unwrap();
    assert_eq!(refusal(&app, &renewed).await, None);
}
