use std::collections::HashMap;
use std::sync::Mutex;

use axum::extract::State;
use serde_json::Value;

use super::*;
use crate::sign_in::{self, Step};
use crate::testing::{ANN, BOB, Browser, OTHER_PASSWORD, PASSWORD, World, minutes};

/// Spent tokens, with the idempotency key of their first use.
type Spent = Arc<Mutex<HashMap<String, String>>>;

/// Answers as Cloudflare documents it. A token is "behaviour:hostname:action:anything".
async fn siteverify(State(spent): State<Spent>, body: String) -> String {
    let question: Value = serde_json::from_str(&body).unwrap();
    let [token, key] =
        ["response", "idempotency_key"].map(|field| question[field].as_str().unwrap().to_owned());
    let refusal = |code| json!({ "success": false, "error-codes": [code] }).to_string();
    let earlier = spent.lock().unwrap().insert(token.clone(), key.clone());
    match token.split(':').collect::<Vec<_>>()[..] {
        _ if question["secret"] != "secret" => refusal("invalid-input-secret"),
        _ if earlier.as_ref().is_some_and(|earlier| *earlier != key) => {
            refusal("timeout-or-duplicate")
        }
        ["hang", ..] => std::future::pending().await,
        ["outage", ..] => refusal("internal-error"),
        ["hiccup", ..] if earlier.is_none() => refusal("internal-error"),
        ["pass" | "hiccup", hostname, action, ..] => {
            json!({ "success": true, "error-codes": [], "hostname": hostname, "action": action })
                .to_string()
        }
        _ => refusal("invalid-input-response"),
    }
}

/// Ann is a member, and from here on captchas are asked.
async fn with_captcha(adjust: impl FnOnce(&mut CaptchaConfig)) -> (World, Browser) {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/siteverify", listener.local_addr().unwrap());
    let router = axum::Router::new().fallback(siteverify).with_state(Spent::default());
    tokio::spawn(axum::serve(listener, router).into_future());

    let world = World::new().await;
    let ann = world.member(ANN).await;
    let guarded = world.other_node(|config| {
        config.captcha.keys =
            Some(CaptchaKeys { site_key: "site".to_owned(), secret: "secret".to_owned() });
        config.captcha.verify_url = url.parse().unwrap();
        adjust(&mut config.captcha);
    });
    (guarded.await.unwrap(), ann)
}

fn solving(browser: &Browser, token: &str) -> Browser {
    let mut browser = browser.clone();
    browser.client.captcha_token = Some(token.to_owned());
    browser
}

#[tokio::test]
async fn registration_passes_with_a_good_token_once() {
    let (world, _) = with_captcha(|_| {}).await;
    let bob = world.browser();
    assert_eq!(bob.register(BOB, PASSWORD).await, Err(Error::CaptchaRequired));
    for bad in [
        "",
        "fail",
        "pass:other.example:register",
        "pass:login.example.com:login",
        &"x".repeat(2049),
    ] {
        assert_eq!(
            solving(&bob, bad).register(BOB, PASSWORD).await,
            Err(Error::CaptchaRequired),
            "{bad}"
        );
    }
    assert!(world.mails().await.is_empty());
    for good in ["pass:login.example.com:register", "hiccup:app.example.com:"] {
        solving(&bob, good).register(BOB, PASSWORD).await.unwrap();
        assert_eq!(solving(&bob, good).register(BOB, PASSWORD).await, Err(Error::CaptchaRequired));
    }
}

#[tokio::test]
async fn an_outage_refuses_only_what_needs_a_captcha() {
    let (world, mut ann) = with_captcha(|config| config.timeout = Duration::from_millis(50)).await;
    for down in ["hang", "outage"] {
        let refused = solving(&world.browser(), down).register(BOB, PASSWORD).await;
        assert!(matches!(refused, Err(Error::Unavailable(_))), "{down}");
    }
    ann.world = world;
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(None));
}

#[tokio::test]
async fn failing_open_halves_the_limits_and_covers_outages_only() {
    let (world, _) = with_captcha(|config| config.fail_open = true).await;
    let bob = world.browser();
    assert_eq!(solving(&bob, "fail").register(BOB, PASSWORD).await, Err(Error::CaptchaRequired));
    for n in 0..2 {
        solving(&bob, &format!("outage:{n}")).register(BOB, PASSWORD).await.unwrap();
    }
    assert!(matches!(
        solving(&bob, "outage:2").register(BOB, PASSWORD).await,
        Err(Error::RateLimited { .. })
    ));

    world.execute("UPDATE sites SET captcha_site_key = 'own, without its secret'").await;
    assert_eq!(bob.call().captcha_site_key(), Some("own, without its secret"));
    let misconfigured =
        solving(&world.browser(), "pass:login.example.com:register").register(BOB, PASSWORD).await;
    assert!(matches!(misconfigured, Err(Error::Unavailable(_))));
}

#[tokio::test]
async fn sign_in_asks_after_three_failures_from_an_ip_or_for_an_address() {
    let (world, _) = with_captcha(|_| {}).await;
    let mut sprayer = world.browser();
    for n in 0..3 {
        assert_eq!(sign_in::needs_captcha(&sprayer.call(), "").await, Ok(false));
        sprayer.sign_in(&format!("user{n}@example.com"), PASSWORD).await.unwrap_err();
        assert_eq!(
            world.browser().sign_in(BOB, OTHER_PASSWORD).await,
            Err(Error::InvalidCredentials)
        );
    }
    world.pass(minutes(1));
    assert_eq!(sign_in::needs_captcha(&sprayer.call(), "").await, Ok(true));
    assert_eq!(sprayer.sign_in(ANN, PASSWORD).await, Err(Error::CaptchaRequired));
    assert_eq!(
        solving(&sprayer, "pass:login.example.com:login").sign_in(ANN, PASSWORD).await,
        Ok(Some(Step::EmailCode))
    );
    assert_eq!(world.browser().sign_in(BOB, PASSWORD).await, Err(Error::CaptchaRequired));
}

#[tokio::test]
async fn after_its_pause_the_authenticator_step_asks_too() {
    let (world, ann) = with_captcha(|_| {}).await;
    let phone = ann.set_up_authenticator().await;
    let mut laptop = world.browser().at_totp_step(ANN).await;
    for _ in 0..5 {
        assert_eq!(laptop.enter_code(&phone.wrong_code(&world)).await, Err(Error::CodeInvalid));
    }
    world.pass(minutes(5));
    let (mut laptop, code) = (laptop.at_totp_step(ANN).await, phone.next_code(&world));
    assert_eq!(laptop.enter_code(&code).await, Err(Error::CaptchaRequired));
    assert_eq!(solving(&laptop, "pass:login.example.com:login").enter_code(&code).await, Ok(None));
}

#[tokio::test(flavor = "multi_thread")]
async fn parallel_guesses_get_three_answers_without_a_captcha() {
    let (world, _) = with_captcha(|_| {}).await;
    let sprayer = world.browser();
    let guesses = (0..30).map(|n| (sprayer.clone(), format!("user{n}@example.com")));
    let results = crate::testing::race(
        guesses.map(|(mut b, email)| async move { b.sign_in(&email, PASSWORD).await }),
    )
    .await;
    assert_eq!(
        results.iter().filter(|result| **result == Err(Error::InvalidCredentials)).count(),
        3
    );
}
