use super::*;
use crate::Error;
use crate::geo::sample::BOXFORD;
use crate::language::Language::English;
use crate::secret::Token;
use crate::sign_in::Step::EmailCode;
use crate::testing::{ANN, BOB, PASSWORD, World, days, minutes};

#[tokio::test]
async fn two_devices_of_one_model_are_listed_as_two_with_this_one_first() {
    let world = World::new().await;
    let first = world.member(ANN).await;
    world.pass(minutes(1));
    let second = world.browser().at(BOXFORD).signed_in_by_code(ANN).await;
    second.sign_out().await;
    world.member(BOB).await;

    let devices = first.devices().await;
    let seen: Vec<_> = devices
        .iter()
        .map(|d| (d.is_current, d.trusted, d.sessions.len(), d.whereabouts.place_name(English)))
        .collect();
    assert_eq!(
        seen,
        [(true, true, 1, None), (false, true, 0, Some("Boxford, England, United Kingdom"))]
    );
    assert_eq!(devices[1].label(English), "Firefox on Windows");
}

#[tokio::test]
async fn a_removed_device_is_signed_out_and_needs_a_code_again() {
    let world = World::new().await;
    let mut kept = world.member(ANN).await;
    let mut removed = world.browser().signed_in_by_code(ANN).await;
    let (own, in_flight) = (kept.session().await.unwrap(), removed.session().await.unwrap());

    remove(&kept.call(), &own, in_flight.device_id).await.unwrap();
    assert!(!removed.is_signed_in().await);
    assert_eq!(
        remove(&removed.call(), &in_flight, own.device_id).await,
        Err(Error::SessionRevoked)
    );
    assert_eq!(removed.sign_in(ANN, PASSWORD).await, Ok(Some(EmailCode)));
    assert_eq!(kept.sign_in(ANN, PASSWORD).await, Ok(None));
    assert_eq!(kept.devices().await.len(), 1);
    assert_eq!(world.audited("device_removed").await, 1);
}

#[tokio::test]
async fn nobody_removes_another_accounts_device() {
    let world = World::new().await;
    let (ann, bob) = (world.member(ANN).await, world.member(BOB).await);
    let anns = ann.session().await.unwrap().device_id;
    assert_eq!(
        remove(&bob.call(), &bob.session().await.unwrap(), anns).await,
        Err(Error::NotFound)
    );
    assert!(ann.is_signed_in().await);
}

#[tokio::test]
async fn an_invented_or_planted_token_never_becomes_trusted() {
    let world = World::new().await;
    world.member(ANN).await;
    let planted = world.member(BOB).await.client.device_token.unwrap();
    for token in [Token::new(world.core.random()), planted] {
        let mut victim = world.browser();
        victim.client.device_token = Some(token.clone());
        victim.signed_in_by_code(ANN).await;

        let mut thief = world.browser();
        thief.client.device_token = Some(token);
        thief.ask_for_code(ANN).await;
    }
}

#[tokio::test]
async fn one_browser_holds_several_accounts_trust_separately() {
    let world = World::new().await;
    let mut shared = world.member(ANN).await.joined_as(BOB).await;
    assert_eq!(shared.sign_in(ANN, PASSWORD).await, Ok(None));
    assert_eq!(shared.sign_in(BOB, PASSWORD).await, Ok(None));

    let bobs = shared.session().await.unwrap();
    remove(&shared.call(), &bobs, bobs.device_id).await.unwrap();
    assert_eq!(shared.sign_in(BOB, PASSWORD).await, Ok(Some(EmailCode)));
    assert_eq!(shared.sign_in(ANN, PASSWORD).await, Ok(None));
}

#[tokio::test]
async fn trust_ends_thirty_days_after_the_last_session() {
    for (signs_out, absence, expected) in [
        (true, days(30) - minutes(1), None),
        (true, days(30), Some(EmailCode)),
        (false, days(37) - minutes(1), None),
        (false, days(37), Some(EmailCode)),
    ] {
        let world = World::new().await;
        let mut ann = world.member(ANN).await;
        if signs_out {
            ann.sign_out().await;
        }
        world.pass(absence);
        assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(expected));
    }
}

#[tokio::test]
async fn a_later_session_does_not_revive_lapsed_trust() {
    let world = World::new().await;
    let mut ann = world.member(ANN).await;
    world.pass(days(40));
    ann.trust_device = false;
    let devices = ann.signed_in_by_code(ANN).await.devices().await;
    assert_eq!(devices.iter().map(|device| device.trusted).collect::<Vec<_>>(), [false]);
}

#[tokio::test]
async fn a_blocked_device_is_kept_out() {
    let world = World::new().await;
    let mut ann = world.member(ANN).await;
    world.execute("UPDATE devices SET blocked_at = 1").await;
    assert!(!ann.is_signed_in().await);
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Err(Error::DeviceBlocked));
}

#[tokio::test]
async fn a_device_is_renamed_and_trusted_by_its_own_account_with_a_fresh_password() {
    let world = World::new().await;
    let (ann, bob) = (world.member(ANN).await, world.member(BOB).await);
    let mut other = world.browser().signed_in_by_code(ANN).await;
    let id = other.session().await.unwrap().device_id;
    let set = async |by: &crate::testing::Browser, name, trusted| {
        let changed =
            change(&by.call(), &by.session().await.unwrap(), id, Change { name, trusted }).await;
        changed.map(|device| (device.label(English), device.trusted))
    };
    assert_eq!(set(&bob, Some("Mine"), None).await, Err(Error::NotFound));
    assert_eq!(set(&ann, Some(" <b>Work "), None).await, Ok(("<b>Work".to_owned(), true)));
    world.pass(minutes(11));
    assert_eq!(
        set(&ann, Some(""), Some(false)).await,
        Ok(("Firefox on Windows".to_owned(), false))
    );
    assert!(other.is_signed_in().await);
    assert_eq!(other.sign_in(ANN, PASSWORD).await, Ok(Some(EmailCode)));

    assert_eq!(set(&ann, None, Some(true)).await, Err(Error::ReauthRequired));
    crate::account::reauthenticate(&ann.call(), &ann.session().await.unwrap(), PASSWORD)
        .await
        .unwrap();
    world.grant(ANN, "admin").await;
    assert_eq!(set(&ann, None, Some(true)).await, Err(Error::SetupRequired));
    world.execute("DELETE FROM account_grants").await;
    assert!(set(&ann, None, Some(true)).await.unwrap().1);
    assert_eq!(other.sign_in(ANN, PASSWORD).await, Ok(None));
}

#[tokio::test]
async fn only_an_admin_lifts_an_admins_block() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let mut other = world.browser().signed_in_by_code(ANN).await;
    let id = other.session().await.unwrap().device_id;
    let permit = crate::access::Staff::console(ann.call()).permit().unwrap();
    set_blocked(&permit, id, true).await.unwrap();
    assert_eq!(other.sign_in(ANN, PASSWORD).await, Err(Error::DeviceBlocked));
    assert_eq!(remove(&ann.call(), &ann.session().await.unwrap(), id).await, Err(Error::Forbidden));
    set_blocked(&permit, id, false).await.unwrap();
    assert!(!other.is_signed_in().await);
    assert_eq!(other.sign_in(ANN, PASSWORD).await, Ok(Some(EmailCode)));
}
