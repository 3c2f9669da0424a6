use std::time::Duration;

use crate::Error;
use crate::error::Fault;
use crate::geo::sample::BOXFORD;
use crate::sign_in::{Step, waiting};
use crate::testing::{ANN, Browser, PASSWORD, World, code_in, minutes, race};

async fn waiting_for_code() -> (World, Browser, String) {
    let world = World::new().await;
    world.member(ANN).await;
    let mut laptop = world.browser();
    let code = laptop.ask_for_code(ANN).await;
    (world, laptop, code)
}

fn wrong(code: &str) -> &'static str {
    if code == "000000" { "111111" } else { "000000" }
}

#[tokio::test]
async fn a_new_device_proves_the_mailbox_and_is_then_trusted() {
    let world = World::new().await;
    world.member(ANN).await;
    let mut laptop = world.browser().at(BOXFORD);
    assert_eq!(laptop.sign_in(ANN, PASSWORD).await, Ok(Some(Step::EmailCode)));
    assert_eq!(world.values("SELECT id FROM sessions").await.len(), 1);

    let mail = world.one_mail().await;
    assert_eq!(mail.subject, "Your login code");
    for part in [&mail.plain, &mail.html] {
        assert!(part.contains("Boxford, England, United Kingdom (2.125.160.216)"));
        assert!(part.contains("Firefox on Windows"));
    }
    let code = code_in(&mail);
    let pasted = format!("{} {}\u{a0}\n", &code[..3], &code[3..]);
    assert_eq!(laptop.enter_code(&pasted).await, Ok(None));
    assert_eq!(laptop.enter_code(&code).await, Err(Error::AttemptOver));
    assert_eq!(laptop.sign_in(ANN, PASSWORD).await, Ok(None));

    assert_eq!(world.audited("sign_in_challenged").await, 1);
    assert_eq!(world.audited("sign_in_succeeded").await, 3);
    assert_eq!(world.audited("sign_in_failed").await, 0);
}

#[tokio::test]
async fn a_private_address_is_shown_without_a_place() {
    let world = World::new().await;
    world.member(ANN).await;
    for ip in ["127.0.0.1", "192.168.1.20", "fd00::1"] {
        world.browser().at(ip).sign_in(ANN, PASSWORD).await.unwrap();
        assert!(world.one_mail().await.plain.contains(&format!("\nFrom: {ip}\n")));
    }
}

#[tokio::test]
async fn an_unticked_box_leaves_the_device_untrusted() {
    let (_, mut laptop, code) = waiting_for_code().await;
    laptop.trust_device = false;
    assert_eq!(laptop.enter_code(&code).await, Ok(None));
    assert_eq!(laptop.sign_in(ANN, PASSWORD).await, Ok(Some(Step::EmailCode)));
}

#[tokio::test]
async fn three_wrong_codes_end_the_attempt_whatever_is_resent() {
    let (_, mut laptop, code) = waiting_for_code().await;
    assert_eq!(laptop.enter_code("12345").await, Err(Fault::CodeMalformed.at("code")));
    for left in [3, 2, 1] {
        laptop.resend_code().await.unwrap();
        let shown = waiting(&laptop.call(), laptop.attempt.as_ref().unwrap()).await.unwrap();
        assert_eq!(shown.unwrap().tries_left, left);
        assert_eq!(laptop.enter_code(wrong(&code)).await, Err(Error::CodeInvalid));
    }
    assert_eq!(laptop.enter_code(&code).await, Err(Error::AttemptOver));
    assert_eq!(laptop.resend_code().await, Err(Error::AttemptOver));
}

#[tokio::test]
async fn the_first_code_still_works_after_a_resend() {
    let (world, mut laptop, first) = waiting_for_code().await;
    laptop.resend_code().await.unwrap();
    assert_ne!(code_in(&world.one_mail().await), first);
    assert_eq!(laptop.enter_code(&first).await, Ok(None));
}

#[tokio::test]
async fn each_code_lasts_five_minutes() {
    let (world, mut laptop, first) = waiting_for_code().await;
    world.pass(minutes(4));
    laptop.resend_code().await.unwrap();
    let second = code_in(&world.one_mail().await);
    world.pass(minutes(5) - Duration::from_secs(1));
    assert_eq!(laptop.enter_code(&first).await, Err(Error::CodeInvalid));
    assert_eq!(laptop.enter_code(&second).await, Ok(None));

    let mut slow = world.browser();
    let code = slow.ask_for_code(ANN).await;
    world.pass(minutes(5));
    assert_eq!(slow.enter_code(&code).await, Err(Error::AttemptOver));
}

#[tokio::test]
async fn a_code_is_tied_to_its_attempt() {
    let (world, _, code) = waiting_for_code().await;
    let mut twin = world.browser();
    twin.ask_for_code(ANN).await;
    assert_eq!(twin.enter_code(&code).await, Err(Error::CodeInvalid));
}

#[tokio::test(flavor = "multi_thread")]
async fn tabs_of_one_browser_share_one_attempt_and_one_mail() {
    let world = World::new().await;
    world.member(ANN).await;
    let laptop = world.browser();
    let tabs = (0..5).map(|_| laptop.clone()).map(|mut tab| async move {
        tab.sign_in(ANN, PASSWORD).await.unwrap();
        tab
    });
    let mut tabs = race(tabs).await;
    assert!(tabs.iter().all(|tab| tab.attempt == tabs[0].attempt));
    assert_eq!(tabs[3].enter_code(&code_in(&world.one_mail().await)).await, Ok(None));
}

#[tokio::test(flavor = "multi_thread")]
async fn parallel_codes_get_three_tries_and_one_session() {
    let (world, laptop, code) = waiting_for_code().await;
    let enter = |browser: &Browser, code: &str, times| {
        let tries: Vec<_> = (0..times).map(|_| (browser.clone(), code.to_owned())).collect();
        race(tries.into_iter().map(|(mut b, code)| async move { b.enter_code(&code).await }))
    };
    let results = enter(&laptop, wrong(&code), 50).await;
    assert_eq!(results.iter().filter(|r| **r == Err(Error::CodeInvalid)).count(), 3);
    assert_eq!(results.iter().filter(|r| **r == Err(Error::AttemptOver)).count(), 47);

    let mut phone = world.browser();
    let code = phone.ask_for_code(ANN).await;
    assert_eq!(enter(&phone, &code, 20).await.iter().filter(|r| r.is_ok()).count(), 1);
}

#[tokio::test]
async fn new_attempts_bring_neither_endless_guesses_nor_endless_mail() {
    let world = World::new().await;
    let mut owner = world.member(ANN).await;
    for _ in 0..5 {
        let mut thief = world.browser();
        let code = thief.ask_for_code(ANN).await;
        assert_eq!(thief.enter_code(wrong(&code)).await, Err(Error::CodeInvalid));
    }
    let mut thief = world.browser();
    let code = thief.ask_for_code(ANN).await;
    assert_eq!(thief.enter_code(&code).await, Err(Error::RateLimited { retry_after: minutes(5) }));
    for _ in 0..4 {
        thief.resend_code().await.unwrap();
    }
    assert_eq!(thief.resend_code().await, Err(Error::RateLimited { retry_after: minutes(60) }));
    assert_eq!(owner.sign_in(ANN, PASSWORD).await, Ok(None));
}

#[tokio::test]
async fn an_attempt_begun_on_one_node_ends_on_another() {
    let (world, mut laptop, code) = waiting_for_code().await;
    laptop.world = world.other_node(|_| {}).await.unwrap();
    assert_eq!(laptop.enter_code(&code).await, Ok(None));
}

#[tokio::test]
async fn signing_in_again_late_brings_a_new_mail_and_new_time() {
    let (world, mut laptop, _) = waiting_for_code().await;
    world.pass(minutes(4));
    let code = laptop.ask_for_code(ANN).await;
    world.pass(minutes(4));
    assert_eq!(laptop.enter_code(&code).await, Ok(None));
}
