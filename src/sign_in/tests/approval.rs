use serde_json::json;

use crate::Error;
use crate::error::Fault;
use crate::geo::sample::{BOXFORD, LINKOPING, LONDON, SAN_DIEGO};
use crate::language::Language::English;
use crate::recovery::{self, ResetProof};
use crate::risk::{Factor, Level};
use crate::sign_in::{self, Decision, Ending, Step};
use crate::testing::{
    ANN, BOB, Browser, OTHER_PASSWORD, PASSWORD, World, code_in, days, minutes, race, token_in,
};

/// Ann at home in London, and someone with her password in San Diego five minutes later.
async fn ann_and_stranger() -> (World, Browser, Browser) {
    let world = World::new().await;
    let ann = world.browser().at(LONDON).joined_as(ANN).await;
    world.pass(minutes(5));
    let stranger = world.browser().at(SAN_DIEGO);
    (world, ann, stranger)
}

#[tokio::test]
async fn a_risky_sign_in_waits_until_it_is_approved() {
    let (world, ann, mut far) = ann_and_stranger().await;
    let link = far.ask_for_approval(ANN).await;
    assert_eq!(far.go_on().await, Ok(Some(Step::Approval)));
    assert_eq!(far.enter_code("123456").await, Err(Error::AttemptOver));

    let pending = sign_in::pending_approval(&ann.call(), &link).await.unwrap();
    assert_eq!(pending.from.place_name(English), Some("San Diego, California, United States"));
    let risk = pending.findings.risk.unwrap();
    assert_eq!((risk.score, risk.level), (140, Level::High));
    assert_eq!(risk.factors, [Factor::ImpossibleTravel, Factor::NewCountry, Factor::NewDevice]);

    world.pass(minutes(29));
    ann.decide(&link, Decision::Approve).await.unwrap();
    assert_eq!(ann.decide(&link, Decision::Block).await, Err(Error::LinkInvalid));
    assert_eq!(ann.devices().await.len(), 1, "deciding makes no session");
    world.pass(minutes(4));
    let (mut twin, mut other_tab) = (far.clone(), far.clone());
    let ends = tokio::join!(twin.go_on(), other_tab.go_on());
    assert_eq!([&ends.0, &ends.1].iter().filter(|end| ***end == Ok(None)).count(), 1, "{ends:?}");
    assert!(world.mails().await.is_empty(), "the approval has told her already");
    let reasons = ann.devices().await[1].sessions[0].findings.reasons(English);
    assert_eq!(reasons[1], "First sign-in from this country.");
}

#[tokio::test]
async fn blocking_shuts_everyone_out_until_the_password_is_another() {
    let (world, mut ann, mut stranger) = ann_and_stranger().await;
    world.member(BOB).await;
    world.grant(BOB, "admin").await;
    let link = stranger.ask_for_approval(ANN).await;
    let waiting = sign_in::waiting(&stranger.call(), stranger.attempt.as_ref().unwrap()).await;
    stranger.client.device_token = Some(waiting.unwrap().unwrap().stand_in_device_token);
    let mut accomplice = world.browser().at(SAN_DIEGO);
    let other_link = accomplice.ask_for_approval(ANN).await;

    ann.decide(&link, Decision::Block).await.unwrap();
    assert_eq!(stranger.go_on().await, Err(Error::DeviceBlocked));
    assert_eq!(ann.decide(&other_link, Decision::Approve).await, Err(Error::LinkInvalid));
    assert_eq!(accomplice.go_on().await, Err(Error::AttemptOver));
    assert!(!ann.is_signed_in().await);
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Err(Error::PasswordResetRequired));
    assert!(
        world.values("SELECT id FROM devices WHERE trusted_at IS NOT NULL").await.len() == 1,
        "only Bob's"
    );

    let mails = world.mails().await;
    let to = |email: &str| mails.iter().find(|mail| mail.to.contains(email)).unwrap();
    assert_eq!((mails.len(), &*to(BOB).subject), (2, "A sign-in was blocked"));
    let token = token_in(to(ANN));
    let reset = async |password| {
        recovery::reset_password(&ann.call(), ResetProof::Link(token.expose()), password).await
    };
    assert_eq!(reset(PASSWORD).await, Err(Fault::PasswordKnownToOthers.at("newPassword")));
    ann.client.device_token = reset(OTHER_PASSWORD).await.unwrap();
    assert_eq!(ann.sign_in(ANN, OTHER_PASSWORD).await, Ok(None));
    assert_eq!(stranger.sign_in(ANN, OTHER_PASSWORD).await, Err(Error::DeviceBlocked));
    let endings = sign_in::recent(&ann.call(), &ann.session().await.unwrap()).await.unwrap();
    assert_eq!(
        endings.iter().filter(|one| one.ending(world.core.now()) == Ending::Blocked).count(),
        2
    );
}

#[tokio::test]
async fn of_two_decisions_at_once_one_counts() {
    let (world, ann, mut stranger) = ann_and_stranger().await;
    let first = stranger.ask_for_approval(ANN).await;
    sign_in::resend_approval(&stranger.call(), stranger.attempt.as_ref().unwrap()).await.unwrap();
    let second = token_in(&world.one_mail().await);
    let decided =
        race([(first, Decision::Approve), (second, Decision::Block)].map(|(link, decision)| {
            let ann = ann.clone();
            async move { ann.decide(&link, decision).await.map(|()| decision) }
        }))
        .await;
    let decided: Vec<_> = decided.into_iter().flatten().collect();
    assert_eq!(decided.len(), 1);
    assert_eq!(stranger.go_on().await.is_ok(), decided[0] == Decision::Approve);
}

#[tokio::test]
async fn an_approval_does_not_outlive_its_time_its_tenant_or_its_account() {
    let (world, ann, mut far) = ann_and_stranger().await;
    let link = far.ask_for_approval(ANN).await;
    let elsewhere = world.browser().on(&world.add_tenant("shop.example").await);
    assert_eq!(elsewhere.decide(&link, Decision::Approve).await, Err(Error::LinkInvalid));
    world.pass(minutes(30));
    assert_eq!(ann.decide(&link, Decision::Approve).await, Err(Error::LinkInvalid));
    assert_eq!(far.go_on().await, Err(Error::AttemptOver));

    let link = far.ask_for_approval(ANN).await;
    ann.decide(&link, Decision::Approve).await.unwrap();
    world.execute("UPDATE accounts SET valid_until = 1").await;
    assert_eq!(far.go_on().await, Err(Error::LicenceExpired));
}

#[tokio::test]
async fn the_authenticator_comes_first_and_does_not_stand_in() {
    let (world, ann, far) = ann_and_stranger().await;
    let phone = ann.set_up_authenticator().await;
    let mut far = far.at_totp_step(ANN).await;
    assert!(world.mails().await.is_empty());
    assert_eq!(far.enter_code(&phone.next_code(&world)).await, Ok(Some(Step::Approval)));
    assert_eq!(world.one_mail().await.subject, "Approve your sign-in");
}

#[tokio::test]
async fn moving_on_to_a_riskier_address_is_scored_anew() {
    let (world, _, _) = ann_and_stranger().await;
    let mut browser = world.browser().at(LONDON);
    browser.ask_for_code(ANN).await;
    browser.at(SAN_DIEGO).ask_for_approval(ANN).await;
}

#[tokio::test]
async fn a_trusted_device_in_a_new_country_gives_a_code_once() {
    let (world, ann, _) = ann_and_stranger().await;
    world.pass(days(1));
    let mut ann = ann.at(LINKOPING);
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(Some(Step::EmailCode)));
    let mail = world.one_mail().await;
    assert!(mail.plain.contains("Why: First sign-in from this country."), "{}", mail.plain);
    assert_eq!(ann.enter_code(&code_in(&mail)).await, Ok(None));
    assert_eq!(ann.at(LONDON).sign_in(ANN, PASSWORD).await, Ok(None));
    assert!(world.mails().await.is_empty());
}

#[tokio::test]
async fn a_new_device_or_place_sends_one_alert_and_nothing_else_does() {
    let (world, ann, _) = ann_and_stranger().await;
    world.execute("UPDATE accounts SET email_codes = 0").await;
    let alerts = async |mut browser: Browser| {
        assert_eq!(browser.sign_in(ANN, PASSWORD).await, Ok(None));
        let mails = world.mails().await;
        assert!(mails.iter().all(|mail| mail.subject == "New sign-in detected."));
        mails.iter().map(|mail| mail.plain.contains("from a new device")).collect::<Vec<_>>()
    };
    let mut updated = ann.clone().at("81.2.69.7");
    updated.client.user_agent =
        crate::client::UserAgent::new(crate::testing::FIREFOX.replace("140", "141").as_bytes());
    assert_eq!(alerts(updated).await, [false; 0]);
    assert_eq!(alerts(ann.clone().at("10.0.0.1")).await, [false; 0]);
    assert_eq!(alerts(ann.clone().at(BOXFORD)).await, [false]);
    assert_eq!(alerts(ann.at(BOXFORD)).await, [false; 0]);
    assert_eq!(alerts(world.browser().at(LONDON)).await, [true]);

    world.set_policy(json!({ "risk": { "observe_only": true } })).await;
    assert_eq!(
        alerts(world.browser().at(SAN_DIEGO)).await,
        [true],
        "new in both ways, and only observed"
    );
    assert_eq!(
        world.values("SELECT state FROM sign_ins WHERE risk_level = 'high'").await,
        ["done"]
    );
}

#[tokio::test]
async fn a_tenant_sets_its_own_points_and_thresholds() {
    let (world, ann, _) = ann_and_stranger().await;
    world
        .set_policy(json!({ "risk": { "new_city": 25, "medium_from": 10, "high_from": 25 } }))
        .await;
    ann.at(BOXFORD).ask_for_approval(ANN).await;
}
