use super::*;
use crate::registration::PasswordAnswer;
use crate::sign_in::Step::{EmailCode, Totp};
use crate::testing::{
    ANN, BOB, Browser, OTHER_PASSWORD, PASSWORD, World, code_in, days, minutes, race, token_in,
};
use crate::{Error, Result, account};

const NOBODY: &str = "nobody@example.com";

/// Link token and code.
async fn mailed(world: &World) -> (String, String) {
    forgot_password(&world.browser().call(), " Ann@Example.COM ").await.unwrap();
    let mail = world.one_mail().await;
    assert_eq!(mail.subject, "Reset your password");
    (token_in(&mail).expose().to_owned(), code_in(&mail))
}

async fn reset(browser: &mut Browser, proof: ResetProof<'_>) -> Result<()> {
    let device_token = reset_password(&browser.call(), proof, OTHER_PASSWORD).await?;
    browser.client.device_token = device_token.or(browser.client.device_token.take());
    Ok(())
}

async fn by_link(world: &World, token: &str) -> Result<()> {
    reset(&mut world.browser(), ResetProof::Link(token)).await
}

async fn by_code(world: &World, email: &str, code: &str) -> Result<()> {
    reset(&mut world.browser(), ResetProof::Code { email, code }).await
}

fn other_than(code: &str) -> &'static str {
    if code == "000000" { "111111" } else { "000000" }
}

#[tokio::test]
async fn a_reset_voids_all_that_came_before_and_trusts_this_browser() {
    for uses_code in [false, true] {
        let world = World::new().await;
        let mut old = world.member(ANN).await;
        let mut halfway = world.browser();
        let pending_code = halfway.ask_for_code(ANN).await;
        for _ in 0..3 {
            world.browser().sign_in(ANN, "a guess").await.unwrap_err();
        }
        world.execute("UPDATE accounts SET must_reset_password = 1").await;
        let ((token, code), (later_token, _)) = (mailed(&world).await, mailed(&world).await);

        let mut here = world.browser();
        pending(&here.call(), &token).await.unwrap();
        let weak = reset_password(&here.call(), ResetProof::Link(&token), "password123").await;
        assert!(matches!(weak, Err(Error::Invalid(_))));
        let proof = if uses_code {
            ResetProof::Code { email: ANN, code: &code }
        } else {
            ResetProof::Link(&token)
        };
        reset(&mut here, proof).await.unwrap();
        assert_eq!(world.one_mail().await.subject, "Your password was changed");

        assert!(!old.is_signed_in().await);
        assert_eq!(halfway.enter_code(&pending_code).await, Err(Error::AttemptOver));
        for spent in [
            by_link(&world, &token).await,
            by_link(&world, &later_token).await,
            by_code(&world, ANN, &code).await,
        ] {
            assert_eq!(spent, Err(Error::ResetUsed));
        }
        assert_eq!(here.sign_in(ANN, PASSWORD).await, Err(Error::InvalidCredentials));
        assert_eq!(here.sign_in(ANN, OTHER_PASSWORD).await, Ok(None));
        assert_eq!(old.sign_in(ANN, OTHER_PASSWORD).await, Ok(Some(EmailCode)));
    }
}

#[tokio::test]
async fn a_reset_neither_removes_nor_bypasses_the_authenticator() {
    let world = World::new().await;
    world.member(ANN).await.set_up_authenticator().await;
    let mut here = world.browser();
    reset(&mut here, ResetProof::Link(&mailed(&world).await.0)).await.unwrap();
    assert_eq!(here.client.device_token, None);
    assert_eq!(here.sign_in(ANN, OTHER_PASSWORD).await, Ok(Some(Totp)));
}

#[tokio::test]
async fn the_code_lasts_a_quarter_of_an_hour_and_the_link_an_hour() {
    let world = World::new().await;
    world.member(ANN).await;
    let (token, code) = mailed(&world).await;
    world.pass(minutes(15));
    assert_eq!(by_code(&world, ANN, &code).await, Err(Error::ResetExpired));
    world.pass(minutes(44));
    pending(&world.browser().call(), &token).await.unwrap();
    world.pass(minutes(1));
    assert_eq!(by_link(&world, &token).await, Err(Error::ResetExpired));
}

#[tokio::test]
async fn a_code_has_five_tries_and_after_ten_a_day_only_the_link_works() {
    let world = World::new().await;
    world.member(ANN).await;
    let (_, code) = mailed(&world).await;
    for email in [ANN, NOBODY] {
        for tries in 0..10 {
            let guess = if tries < 5 { other_than(&code) } else { &code };
            assert_eq!(by_code(&world, email, guess).await, Err(Error::ResetInvalid));
        }
        assert_eq!(
            by_code(&world, email, &code).await,
            Err(Error::RateLimited { retry_after: days(1) })
        );
    }
    let (token, code) = mailed(&world).await;
    assert!(matches!(by_code(&world, ANN, &code).await, Err(Error::RateLimited { .. })));
    by_link(&world, &token).await.unwrap();
}

#[tokio::test(flavor = "multi_thread")]
async fn parallel_wrong_codes_are_counted_exactly() {
    let world = World::new().await;
    world.member(ANN).await;
    let wrong = other_than(&mailed(&world).await.1);
    let results = race(
        (0..50)
            .map(|_| world.clone())
            .map(|world| async move { by_code(&world, ANN, wrong).await }),
    )
    .await;
    assert_eq!(results.iter().filter(|result| **result == Err(Error::ResetInvalid)).count(), 10);

    let mut stranger = world.browser();
    for _ in 0..5 {
        assert_eq!(reset(&mut stranger, ResetProof::Link("guess")).await, Err(Error::ResetInvalid));
    }
    assert_eq!(
        reset(&mut stranger, ResetProof::Link("guess")).await,
        Err(Error::RateLimited { retry_after: minutes(15) })
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_link_used_twenty_times_at_once_works_once() {
    let world = World::new().await;
    world.member(ANN).await;
    let (token, _) = mailed(&world).await;
    let tries = (0..20).map(|_| (world.clone(), token.clone()));
    let results =
        race(tries.map(|(world, token)| async move { by_link(&world, &token).await })).await;
    assert_eq!(results.iter().filter(|result| result.is_ok()).count(), 1);
    assert_eq!(results.iter().filter(|result| **result == Err(Error::ResetUsed)).count(), 19);
    world.one_mail().await;
}

#[tokio::test]
async fn asking_answers_alike_for_every_address() {
    let world = World::new().await;
    world.member(BOB).await;
    world.execute("UPDATE accounts SET state = 'locked'").await;
    world.member(ANN).await;
    for (email, mails) in [(ANN, 3), (BOB, 0), (NOBODY, 0)] {
        let call = world.browser().call();
        for _ in 0..3 {
            forgot_password(&call, email).await.unwrap();
        }
        assert_eq!(
            forgot_password(&call, email).await,
            Err(Error::RateLimited { retry_after: minutes(60) })
        );
        assert_eq!(world.mails().await.len(), mails);
    }
}

#[tokio::test]
async fn a_mail_sent_earlier_does_not_reset_an_account_that_is_out_of_use() {
    for state in ["locked", "deactivated", "anonymised"] {
        let world = World::new().await;
        world.member(ANN).await;
        let (token, code) = mailed(&world).await;
        world.execute(format!("UPDATE accounts SET state = '{state}'")).await;
        assert_eq!(
            [by_link(&world, &token).await, by_code(&world, ANN, &code).await],
            [Err(Error::ResetInvalid), Err(Error::ResetInvalid)]
        );
    }
}

#[tokio::test]
async fn an_unverified_account_must_still_verify() {
    let world = World::new().await;
    let mut ann = world.browser();
    let old_link = ann.link_for(ANN, PASSWORD).await;
    by_link(&world, &mailed(&world).await.0).await.unwrap();
    assert_eq!(ann.confirm(&old_link, PasswordAnswer::Chosen("")).await, Err(Error::LinkInvalid));
    assert_eq!(ann.sign_in(ANN, OTHER_PASSWORD).await, Err(Error::EmailUnverified));
}

#[tokio::test]
async fn changing_the_password_spares_only_this_session_and_device() {
    let world = World::new().await;
    let mut here = world.member(ANN).await;
    let mut there = world.browser().signed_in_by_code(ANN).await;
    let (token, _) = mailed(&world).await;
    let (call, session) = (here.call(), here.session().await.unwrap());
    assert_eq!(
        account::change_password(&call, &session, "a guess", OTHER_PASSWORD).await,
        Err(Error::InvalidCredentials)
    );
    account::change_password(&call, &session, PASSWORD, OTHER_PASSWORD).await.unwrap();
    assert_eq!(world.one_mail().await.subject, "Your password was changed");

    assert!(here.is_signed_in().await && !there.is_signed_in().await);
    let events = crate::audit::recent_events(&call, &session).await.unwrap();
    assert!(events.iter().any(|event| event.action == crate::audit::Action::PasswordChanged));
    assert_eq!(by_link(&world, &token).await, Err(Error::ResetUsed));
    assert_eq!(here.sign_in(ANN, OTHER_PASSWORD).await, Ok(None));
    assert_eq!(there.sign_in(ANN, OTHER_PASSWORD).await, Ok(Some(EmailCode)));
}

#[tokio::test]
async fn a_reset_clears_a_trusted_devices_counter_too() {
    let world = World::new().await;
    let mut ann = world.member(ANN).await;
    for _ in 0..5 {
        assert_eq!(ann.sign_in(ANN, "a typo").await, Err(Error::InvalidCredentials));
        world.pass(minutes(2));
    }
    reset(&mut ann, ResetProof::Link(&mailed(&world).await.0)).await.unwrap();
    assert_eq!(ann.sign_in(ANN, OTHER_PASSWORD).await, Ok(None));
}

#[tokio::test]
async fn one_reset_a_day_gives_back_the_codes_that_a_thief_used_up() {
    let world = World::new().await;
    let phone = world.member(ANN).await.set_up_authenticator().await;
    for (password, is_forgiven) in [(PASSWORD, true), (OTHER_PASSWORD, false)] {
        let mut browser = world.browser();
        browser.sign_in(ANN, password).await.unwrap();
        for _ in 0..5 {
            assert_eq!(
                browser.enter_code(&phone.wrong_code(&world)).await,
                Err(Error::CodeInvalid)
            );
        }
        by_link(&world, &mailed(&world).await.0).await.unwrap();
        world.mails().await;
        browser.sign_in(ANN, OTHER_PASSWORD).await.unwrap();
        assert_eq!(browser.enter_code(&phone.next_code(&world)).await.is_ok(), is_forgiven);
        world.mails().await;
    }
}
