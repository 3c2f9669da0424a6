use crate::Error;
use crate::client::UserAgent;
use crate::registration::PasswordAnswer;
use crate::sign_in::Step;
use crate::testing::{ANN, BOB, OTHER_PASSWORD, PASSWORD, World, minutes, race};

#[tokio::test]
async fn a_trusted_device_needs_only_the_password() {
    let world = World::new().await;
    let mut ann = world.member(ANN).await;
    ann.sign_out().await;
    assert_eq!(ann.sign_in(" Ann@Example.COM ", PASSWORD).await, Ok(None));
    assert!(ann.is_signed_in().await);
    assert!(world.mails().await.is_empty());
}

#[tokio::test]
async fn composed_and_decomposed_umlauts_are_one_password() {
    let (composed, decomposed) = ("Käse-am-Stück", "Ka\u{308}se-am-Stu\u{308}ck");
    let world = World::new().await;
    for (email, chosen) in [(ANN, composed), (BOB, decomposed)] {
        let mut browser = world.browser();
        let token = browser.link_for(email, chosen).await;
        browser.confirm(&token, PasswordAnswer::Chosen("")).await.unwrap();
        world.mails().await;
        assert_eq!(browser.sign_in(email, composed).await, Ok(None));
        assert_eq!(browser.sign_in(email, decomposed).await, Ok(None));
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn one_ip_gets_five_answers_a_minute_however_many_addresses_it_tries_at_once() {
    let world = World::new().await;
    let stranger = world.browser();
    let guesses = (0..50).map(|n| (stranger.clone(), format!("user{n}@example.com")));
    let results =
        race(guesses.map(|(mut b, email)| async move { b.sign_in(&email, OTHER_PASSWORD).await }))
            .await;
    let limited = Err(Error::RateLimited { retry_after: minutes(1) });
    assert_eq!(results.iter().filter(|r| **r == Err(Error::InvalidCredentials)).count(), 5);
    assert_eq!(results.iter().filter(|r| **r == limited).count(), 45);
    assert_eq!(world.audited("sign_in_failed").await, 5);
}

#[tokio::test(flavor = "multi_thread")]
async fn parallel_good_sign_ins_from_one_address_all_pass() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let tabs = (0..20).map(|_| ann.clone());
    let results = race(tabs.map(|mut tab| async move { tab.sign_in(ANN, PASSWORD).await })).await;
    assert!(results.iter().all(|result| *result == Ok(None)), "{results:?}");
}

#[tokio::test]
async fn an_odd_user_agent_does_not_stop_a_sign_in() {
    let world = World::new().await;
    world.member(ANN).await;
    for header in [&b""[..], b"caf\xe9 \xff\x00", "ä".repeat(2000).as_bytes()] {
        let mut browser = world.browser();
        browser.client.user_agent = UserAgent::new(header);
        assert!(browser.signed_in_by_code(ANN).await.is_signed_in().await);
    }
}

#[tokio::test]
async fn with_email_codes_off_the_password_is_enough_but_earns_no_trust() {
    let world = World::new().await;
    world.member(ANN).await;
    world.execute("UPDATE accounts SET email_codes = 0").await;
    let mut laptop = world.browser();
    assert_eq!(laptop.sign_in(ANN, PASSWORD).await, Ok(None));
    assert!(!laptop.devices().await[0].trusted);
}

#[tokio::test]
async fn a_factor_added_during_an_attempt_is_not_skipped() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let mut laptop = world.browser();
    let code = laptop.ask_for_code(ANN).await;
    ann.set_up_authenticator().await;
    assert_eq!(laptop.enter_code(&code).await, Err(Error::AttemptOver));
    assert_eq!(laptop.sign_in(ANN, PASSWORD).await, Ok(Some(Step::Totp)));
}
