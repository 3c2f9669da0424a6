use std::time::Duration;

use crate::testing::{ANN, OTHER_PASSWORD, PASSWORD, World, days, minutes, race};
use crate::{Error, account};

const LOCKED: &str = "Account temporarily locked due to multiple failed attempts.";

#[tokio::test]
async fn the_ladder_is_the_same_for_known_and_unknown_addresses_and_spares_the_owner() {
    for (email, mails) in [(ANN, 1), ("nobody@example.com", 0)] {
        let world = World::new().await;
        let mut owner = world.member(ANN).await;
        for (rung, seconds) in [0, 0, 60, 120, 300, 600, 900, 1800, 3600].into_iter().enumerate() {
            assert_eq!(
                world.browser().sign_in(email, OTHER_PASSWORD).await,
                Err(Error::InvalidCredentials)
            );
            let retry_after = Duration::from_secs(seconds);
            if seconds > 0 {
                assert_eq!(
                    world.browser().sign_in(email, PASSWORD).await,
                    Err(Error::MustWait { retry_after })
                );
            }
            let subjects: Vec<_> =
                world.mails().await.into_iter().map(|mail| mail.subject).collect();
            assert_eq!(subjects, vec![LOCKED; if rung == 6 { mails } else { 0 }]);
            // The fifth also fills the limit of five in a quarter of an hour.
            world.pass(retry_after.max(if rung == 4 { minutes(12) } else { Duration::ZERO }));
        }
        assert_eq!(
            world.browser().sign_in(email, OTHER_PASSWORD).await,
            Err(Error::InvalidCredentials)
        );
        world.pass(days(1));
        assert_eq!(world.browser().sign_in(email, PASSWORD).await, Err(Error::LockedByGuessing));
        assert!(owner.is_signed_in().await);
        assert_eq!(owner.sign_in(ANN, PASSWORD).await, Ok(None));
        assert_eq!(world.browser().sign_in(email, PASSWORD).await, Err(Error::LockedByGuessing));
        assert!(!world.dump().await.contains("nobody"));
    }
}

#[tokio::test]
async fn a_right_password_ends_the_streak_but_not_the_limit_per_counter() {
    let world = World::new().await;
    let owner = world.member(ANN).await;
    let elsewhere = |n| owner.clone().at(&format!("198.51.100.{n}"));
    for n in 0..4 {
        assert_eq!(elsewhere(n).sign_in(ANN, OTHER_PASSWORD).await, Err(Error::InvalidCredentials));
        assert_eq!(elsewhere(n).sign_in(ANN, PASSWORD).await, Ok(None));
    }
    elsewhere(4).sign_in(ANN, OTHER_PASSWORD).await.unwrap_err();
    assert_eq!(
        elsewhere(5).sign_in(ANN, PASSWORD).await,
        Err(Error::RateLimited { retry_after: minutes(15) })
    );
    world.browser().ask_for_code(ANN).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn fifty_parallel_passwords_get_as_many_answers_as_fifty_in_a_row() {
    let world = World::new().await;
    world.member(ANN).await;
    let nodes = [world.other_node(|_| {}).await.unwrap(), world];
    let strangers = (0..50).map(|n| nodes[n % 2].browser());
    let results =
        race(strangers.map(|mut b| async move { b.sign_in(ANN, OTHER_PASSWORD).await })).await;
    assert_eq!(results.iter().filter(|r| **r == Err(Error::InvalidCredentials)).count(), 3);
    assert_eq!(results.iter().filter(|r| matches!(r, Err(Error::MustWait { .. }))).count(), 47);
}

#[tokio::test(flavor = "multi_thread")]
async fn fifty_parallel_authenticator_codes_get_five_answers_and_a_pause() {
    let world = World::new().await;
    let owner = world.member(ANN).await;
    let phone = owner.set_up_authenticator().await;
    for round in 0..2 {
        let (thief, wrong) = (world.browser().at_totp_step(ANN).await, phone.wrong_code(&world));
        let guesses = (0..50).map(|_| (thief.clone(), wrong.clone()));
        let results =
            race(guesses.map(|(mut b, code)| async move { b.enter_code(&code).await })).await;
        assert_eq!(results.iter().filter(|r| **r == Err(Error::CodeInvalid)).count(), 5);
        assert_eq!(
            results.iter().filter(|r| matches!(r, Err(Error::RateLimited { .. }))).count(),
            45
        );
        assert_eq!(world.mails().await.iter().filter(|mail| mail.subject == LOCKED).count(), round);
        world.pass(minutes(5));
    }
    assert_eq!(owner.at_totp_step(ANN).await.enter_code(&phone.next_code(&world)).await, Ok(None));
}

#[tokio::test]
async fn the_pause_runs_from_the_fifth_wrong_code() {
    let world = World::new().await;
    let phone = world.member(ANN).await.set_up_authenticator().await;
    for _ in 0..5 {
        world.pass(minutes(2));
        let wrong = world.browser().at_totp_step(ANN).await.enter_backup_code("AAAA-AAAA").await;
        assert_eq!(wrong, Err(Error::BackupCodeInvalid));
    }
    let right = world.browser().at_totp_step(ANN).await.enter_code(&phone.code_at(&world, 0)).await;
    assert_eq!(right, Err(Error::RateLimited { retry_after: minutes(5) }));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_stolen_session_gets_five_guesses_at_the_password() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let session = ann.session().await.unwrap();
    let guesses = (0..50).map(|n| (n, ann.call(), session.clone()));
    let results = race(guesses.map(|(n, call, session)| async move {
        match n % 2 {
            0 => account::reauthenticate(&call, &session, "a guess").await,
            _ => account::change_password(&call, &session, "a guess", OTHER_PASSWORD).await,
        }
    }))
    .await;
    assert_eq!(results.iter().filter(|r| **r == Err(Error::InvalidCredentials)).count(), 5);
    let right = account::reauthenticate(&ann.call(), &session, PASSWORD).await;
    assert_eq!(right, Err(Error::RateLimited { retry_after: minutes(15) }));
}
