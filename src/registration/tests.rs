use super::PasswordAnswer::{Chosen, New};
use super::*;
use crate::Error;
use crate::error::Fault;
use crate::sign_in::Step;
use crate::testing::{ANN, BOB, OTHER_PASSWORD, PASSWORD, World, days, minutes, race, token_in};

#[tokio::test]
async fn the_browser_that_registered_is_signed_in_and_trusted() {
    let world = World::new().await;
    let mut ann = world.browser();
    let landing = ann.site.landing("/account/devices");
    let form = Form {
        email: ANN,
        password: PASSWORD,
        name: "Ann",
        language: Some("de-DE"),
        landing: landing.clone(),
    };
    register(&ann.call(), form).await.unwrap();
    let mail = world.one_mail().await;
    assert_eq!((mail.to.as_str(), mail.subject.as_str()), (ANN, "Bestätige deine E-Mail-Adresse"));

    let token = token_in(&mail);
    for _ in 0..3 {
        assert!(!pending(&ann.call(), &token).await.unwrap().needs_password);
    }
    let confirmed = confirm(&ann.call(), &token, Chosen("")).await.unwrap();
    assert_eq!(confirmed.landing, landing);
    assert_eq!(ann.follow(confirmed.sign_in.unwrap()), None);
    assert_eq!(ann.session().await.unwrap().account.name.unwrap().as_str(), "Ann");
    assert!(ann.devices().await[0].trusted);
    assert_eq!(world.one_mail().await.subject, "Willkommen bei Pforte");
    assert_eq!(ann.confirm(&token, Chosen("")).await, Err(Error::LinkInvalid));
}

#[tokio::test]
async fn elsewhere_the_link_wants_the_password_and_gives_no_session() {
    let world = World::new().await;
    let token = world.browser().link_for(ANN, PASSWORD).await;
    let mut phone = world.browser();
    assert!(pending(&phone.call(), &token).await.unwrap().needs_password);
    assert_eq!(phone.confirm(&token, Chosen("")).await, Err(Fault::PasswordMissing.at("password")));
    let wrong = phone.confirm(&token, Chosen(OTHER_PASSWORD)).await;
    assert_eq!(wrong, Err(Fault::PasswordNotTheChosenOne.at("password")));
    assert_eq!(
        phone.confirm(&token, New("short")).await,
        Err(Fault::PasswordTooShort.at("newPassword"))
    );
    assert_eq!(phone.confirm(&token, Chosen(PASSWORD)).await, Ok(false));
    assert_eq!(phone.sign_in(ANN, PASSWORD).await, Ok(Some(Step::EmailCode)));
}

#[tokio::test]
async fn clients_without_a_browser_token_do_not_pass_for_each_other() {
    let world = World::new().await;
    let mut client = world.browser();
    client.client.browser_token = None;
    let token = client.link_for(ANN, PASSWORD).await;
    assert!(pending(&client.call(), &token).await.unwrap().needs_password);
}

#[tokio::test]
async fn registering_someone_elses_address_never_leaves_a_way_in() {
    for (stranger_first, follows_own_link) in
        [(true, true), (true, false), (false, true), (false, false)]
    {
        let world = World::new().await;
        let (mut owner, mut stranger) = (world.browser(), world.browser());
        let (own, foreign) = if stranger_first {
            let foreign = stranger.link_for(ANN, OTHER_PASSWORD).await;
            (owner.link_for(ANN, PASSWORD).await, foreign)
        } else {
            (owner.link_for(ANN, PASSWORD).await, stranger.link_for(ANN, OTHER_PASSWORD).await)
        };

        if follows_own_link {
            assert_eq!(owner.confirm(&own, Chosen("")).await, Ok(true));
        } else {
            owner.confirm(&foreign, Chosen("")).await.unwrap_err();
            owner.confirm(&foreign, Chosen(PASSWORD)).await.unwrap_err();
            assert_eq!(owner.confirm(&foreign, New(PASSWORD)).await, Ok(false));
        }
        stranger.register(ANN, OTHER_PASSWORD).await.unwrap();

        assert_eq!(stranger.confirm(&foreign, Chosen("")).await, Err(Error::LinkInvalid));
        assert_eq!(stranger.sign_in(ANN, OTHER_PASSWORD).await, Err(Error::InvalidCredentials));
        owner.sign_in(ANN, PASSWORD).await.unwrap();
    }
}

#[tokio::test]
async fn a_resent_link_keeps_this_browsers_password_whoever_registered_since() {
    let world = World::new().await;
    let mut owner = world.browser();
    owner.link_for(ANN, PASSWORD).await;
    world.browser().link_for(ANN, OTHER_PASSWORD).await;

    let third = world.browser();
    resend_link(&third.call(), ANN).await.unwrap();
    let for_nobody = token_in(&world.one_mail().await);
    for browser in [&third, &owner] {
        assert!(pending(&browser.call(), &for_nobody).await.unwrap().needs_password);
    }

    resend_link(&owner.call(), " ANN@example.com").await.unwrap();
    assert_eq!(owner.confirm(&token_in(&world.one_mail().await), Chosen("")).await, Ok(true));
    assert_eq!(owner.sign_in(ANN, PASSWORD).await, Ok(None));
}

#[tokio::test]
async fn a_confirmed_address_gets_a_notice_and_stays_as_it_is() {
    let world = World::new().await;
    let mut ann = world.member(ANN).await;
    let form = Form {
        email: ANN,
        password: OTHER_PASSWORD,
        name: "Mallory",
        language: Some("de"),
        landing: None,
    };
    register(&world.browser().call(), form).await.unwrap();
    assert_eq!(world.one_mail().await.subject, "You already have an account");
    assert_eq!(ann.session().await.unwrap().account.name, None);
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(None));
    assert_eq!(world.values("SELECT email FROM addresses").await, [ANN]);
}

#[tokio::test]
async fn resending_answers_alike_for_every_address() {
    let world = World::new().await;
    world.member(ANN).await;
    world.browser().link_for(BOB, PASSWORD).await;
    for (email, mails) in [(ANN, 0), (BOB, 3), ("nobody@example.com", 0)] {
        let call = world.browser().call();
        for _ in 0..3 {
            resend_link(&call, email).await.unwrap();
        }
        assert_eq!(
            resend_link(&call, email).await,
            Err(Error::RateLimited { retry_after: days(1) })
        );
        assert_eq!(world.mails().await.len(), mails, "{email}");
    }
}

#[tokio::test]
async fn signing_in_unconfirmed_sends_a_link_that_works_in_that_browser() {
    let world = World::new().await;
    let expired = world.browser().link_for(ANN, PASSWORD).await;
    world.pass(days(1) - minutes(1));
    let mut laptop = world.browser();
    pending(&laptop.call(), &expired).await.unwrap();
    world.pass(minutes(1));
    assert_eq!(laptop.confirm(&expired, Chosen(PASSWORD)).await, Err(Error::LinkInvalid));

    assert_eq!(laptop.sign_in(ANN, OTHER_PASSWORD).await, Err(Error::InvalidCredentials));
    assert_eq!(laptop.sign_in(ANN, PASSWORD).await, Err(Error::EmailUnverified));
    assert_eq!(laptop.confirm(&token_in(&world.one_mail().await), Chosen("")).await, Ok(true));
}

#[tokio::test]
async fn a_link_does_not_lift_an_admins_lock() {
    let world = World::new().await;
    let mut ann = world.browser();
    let token = ann.link_for(ANN, PASSWORD).await;
    world.execute("UPDATE accounts SET state = 'locked'").await;
    assert_eq!(ann.confirm(&token, Chosen("")).await, Err(Error::LinkInvalid));
}

#[tokio::test]
async fn all_faults_of_the_form_come_at_once_and_use_up_no_limit() {
    let world = World::new().await;
    let ann = world.browser();
    for _ in 0..6 {
        let form = Form {
            email: "ann",
            password: "short",
            name: "a\nb",
            language: Some("xx"),
            landing: None,
        };
        let Err(Error::Invalid(faults)) = register(&ann.call(), form).await else { panic!() };
        let fields: Vec<_> = faults.iter().map(|fault| fault.field.as_str()).collect();
        assert_eq!(fields, ["email", "password", "name", "language"]);
    }
    for number in 0..5 {
        ann.register(&format!("ann{number}@example.com"), PASSWORD).await.unwrap();
    }
    assert_eq!(
        ann.register(ANN, PASSWORD).await,
        Err(Error::RateLimited { retry_after: minutes(60) })
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn parallel_registrations_make_one_account_and_do_not_flood_its_mailbox() {
    let world = World::new().await;
    let browsers = (0..15).map(|_| world.browser());
    let results = race(browsers.map(|b| async move { b.register(ANN, PASSWORD).await })).await;
    assert!(results.iter().all(Result::is_ok), "{results:?}");
    assert_eq!(world.values("SELECT id FROM accounts").await.len(), 1);
    assert_eq!(world.mails().await.len(), 10);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_link_used_many_times_at_once_works_once() {
    let world = World::new().await;
    let ann = world.browser();
    let token = ann.link_for(ANN, PASSWORD).await;
    let tries = (0..20).map(|_| (ann.clone(), token.clone()));
    let results =
        race(tries.map(|(mut b, token)| async move { b.confirm(&token, Chosen("")).await })).await;
    assert_eq!(results.iter().filter(|result| **result == Ok(true)).count(), 1);
    assert_eq!(results.iter().filter(|result| **result == Err(Error::LinkInvalid)).count(), 19);
    assert_eq!(world.one_mail().await.subject, "Welcome to Pforte");
}

#[tokio::test]
async fn a_strangers_choice_of_name_does_not_outlive_their_password() {
    let world = World::new().await;
    let form =
        Form { email: ANN, password: OTHER_PASSWORD, name: "Call us now", ..Form::default() };
    register(&world.browser().call(), form).await.unwrap();
    let invitation = world.one_mail().await;
    world.browser().confirm(&token_in(&invitation), New(PASSWORD)).await.unwrap();
    for mail in [invitation, world.one_mail().await] {
        assert!(mail.plain.starts_with("Hello ann@example.com,"));
    }
}
