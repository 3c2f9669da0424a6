use super::secret::Secret;
use super::*;
use crate::clock::Timestamp;
use crate::secret::ShortCode;
use crate::sign_in::Step::{EmailCode, Totp, TotpSetup};
use crate::testing::{ANN, Browser, OTHER_PASSWORD, PASSWORD, Phone, World, minutes, race};
use crate::{Error, account};

async fn protected() -> (World, Browser, Phone) {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let phone = ann.set_up_authenticator().await;
    (world, ann, phone)
}

/// The RFC lists eight digits; six-digit codes are their last six.
#[test]
fn the_sha1_vectors_of_rfc_6238_pass() {
    let secret = Secret(b"12345678901234567890".to_vec());
    for (time, code) in [
        (59, "94287082"),
        (1111111109, "07081804"),
        (1111111111, "14050471"),
        (1234567890, "89005924"),
        (2000000000, "69279037"),
        (20000000000, "65353130"),
    ] {
        let code = ShortCode::parse(&code[2..]).unwrap();
        assert_eq!(secret.step_of(&code, Timestamp::from_seconds(time)), Some(time / 30));
    }
}

#[tokio::test]
async fn every_sign_in_needs_a_code_of_one_step_either_way_and_no_mailed_one() {
    let (world, ann, phone) = protected().await;
    world.pass(minutes(5));
    let mut trusted = ann.at_totp_step(ANN).await;
    for steps in [-2, 2] {
        assert_eq!(
            trusted.enter_code(&phone.code_at(&world, steps)).await,
            Err(Error::CodeInvalid)
        );
    }
    for steps in [-1, 0, 1] {
        let mut laptop = world.browser().at_totp_step(ANN).await;
        assert_eq!(laptop.enter_code(&phone.code_at(&world, steps)).await, Ok(None));
        assert!(laptop.devices().await[0].trusted);
    }
    assert_eq!(trusted.enter_code(&phone.code_at(&world, 0)).await, Err(Error::CodeInvalid));
    let subjects: Vec<_> = world.mails().await.into_iter().map(|mail| mail.subject).collect();
    assert_eq!(subjects, ["New sign-in detected."; 3]);
}

#[tokio::test]
async fn the_pending_secret_survives_a_typo_and_a_reload_and_is_stored_encrypted() {
    let world = World::new().await;
    world.execute("UPDATE sites SET name = 'Acme: Kunden & Co'").await;
    let ann = world.member(ANN).await;
    let (call, session) = (ann.call(), ann.session().await.unwrap());
    let first = begin_setup(&call, &session).await.unwrap();
    let shown = totp_rs::Totp::from_url(&first.otpauth_url).unwrap();
    assert_eq!((shown.issuer(), shown.account_name()), (Some("Acme Kunden & Co"), ANN));

    let phone = Phone::scan(&first);
    assert_eq!(
        finish_setup(&call, &session, &phone.wrong_code(&world)).await.err(),
        Some(Error::CodeInvalid)
    );
    for _ in 0..5 {
        assert_eq!(begin_setup(&call, &session).await.unwrap().key, first.key);
    }
    let other = world.browser().signed_in_by_code(ANN).await;
    assert_ne!(begin_setup(&call, &other.session().await.unwrap()).await.unwrap().key, first.key);

    let codes = finish_setup(&call, &session, &phone.code_at(&world, 0)).await.unwrap().0;
    assert_eq!(codes.iter().filter(|code| code.len() == 9 && &code[4..5] == "-").count(), 10);
    assert_eq!(begin_setup(&call, &session).await.err(), Some(Error::AuthenticatorExists));
    let dump = world.dump().await;
    assert!(
        [&first.key, &codes[0], &codes[0].replace('-', "")]
            .iter()
            .all(|secret| !dump.contains(*secret))
    );
}

#[tokio::test]
async fn a_backup_code_works_once_in_any_spelling_and_forces_a_new_setup() {
    let (world, _, old) = protected().await;
    let mut laptop = world.browser().at_totp_step(ANN).await;
    let typed = format!(" {} ", old.backup_codes[0].to_lowercase().replace('-', ""));
    assert_eq!(laptop.enter_backup_code(&typed).await, Ok(Some(TotpSetup)));
    assert!(!laptop.is_signed_in().await);
    assert_eq!(world.one_mail().await.subject, "A backup code was used");

    let mut second = world.browser().at_totp_step(ANN).await;
    assert_eq!(second.enter_backup_code(&old.backup_codes[0]).await, Err(Error::BackupCodeInvalid));
    assert_eq!(second.enter_backup_code(&old.backup_codes[1]).await, Ok(Some(TotpSetup)));
    let (new, next) = laptop.finish_forced_setup().await.unwrap();
    assert_eq!(next, None);
    assert_eq!(second.finish_forced_setup().await.err(), Some(Error::AttemptOver));

    let mut third = world.browser().at_totp_step(ANN).await;
    assert_eq!(third.enter_backup_code(&old.backup_codes[2]).await, Err(Error::BackupCodeInvalid));
    assert_eq!(third.enter_code(&old.next_code(&world)).await, Err(Error::CodeInvalid));
    assert_eq!(third.enter_code(&new.next_code(&world)).await, Ok(None));
}

#[tokio::test(flavor = "multi_thread")]
async fn one_code_used_twenty_times_at_once_works_once() {
    for by_backup_code in [false, true] {
        let (world, _, phone) = protected().await;
        let code =
            if by_backup_code { phone.backup_codes[0].clone() } else { phone.next_code(&world) };
        let mut tries = Vec::new();
        for _ in 0..20 {
            tries.push((world.browser().at_totp_step(ANN).await, code.clone()));
        }
        let results = race(tries.into_iter().map(|(mut b, code)| async move {
            if by_backup_code {
                b.enter_backup_code(&code).await
            } else {
                b.enter_code(&code).await
            }
        }))
        .await;
        assert_eq!(results.iter().filter(|result| result.is_ok()).count(), 1);
    }
}

#[tokio::test]
async fn turning_off_takes_password_and_code_and_new_codes_take_a_code() {
    let (world, mut ann, phone) = protected().await;
    let (call, session) = (ann.call(), ann.session().await.unwrap());
    assert_eq!(
        renew_backup_codes(&call, &session, &phone.wrong_code(&world)).await.err(),
        Some(Error::CodeInvalid)
    );
    for _ in 0..3 {
        renew_backup_codes(&call, &session, &phone.next_code(&world)).await.unwrap();
    }
    let fourth = renew_backup_codes(&call, &session, &phone.next_code(&world)).await;
    assert!(matches!(fourth, Err(Error::RateLimited { .. })));
    let outdated =
        world.browser().at_totp_step(ANN).await.enter_backup_code(&phone.backup_codes[0]).await;
    assert_eq!(outdated, Err(Error::BackupCodeInvalid));

    let code = phone.next_code(&world);
    assert_eq!(
        turn_off(&call, &session, OTHER_PASSWORD, &code).await,
        Err(Error::InvalidCredentials)
    );
    assert_eq!(
        turn_off(&call, &session, PASSWORD, &phone.wrong_code(&world)).await,
        Err(Error::CodeInvalid)
    );
    turn_off(&call, &session, PASSWORD, &code).await.unwrap();
    assert_eq!(turn_off(&call, &session, PASSWORD, &code).await, Err(Error::NoAuthenticator));
    assert_eq!(world.one_mail().await.subject, "Authenticator app turned off");
    assert_eq!(backup_codes_left(&call, &session).await, Ok(0));
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(None));
}

#[tokio::test]
async fn changing_a_factor_needs_a_password_from_the_last_ten_minutes() {
    let world = World::new().await;
    let mut ann = world.browser();
    let link = ann.link_for(ANN, PASSWORD).await;
    world.pass(minutes(60));
    ann.confirm(&link, crate::registration::PasswordAnswer::Chosen("")).await.unwrap();
    let call = ann.call();
    let refusals = async || {
        let session = ann.session().await.unwrap();
        let flipped = account::Preferences {
            email_codes: Some(!session.account.email_codes),
            ..Default::default()
        };
        [
            begin_setup(&call, &session).await.err(),
            account::change_preferences(&call, &session, flipped).await.err(),
        ]
    };
    assert_eq!(refusals().await, [Some(Error::ReauthRequired), Some(Error::ReauthRequired)]);
    account::reauthenticate(&call, &ann.session().await.unwrap(), PASSWORD).await.unwrap();
    world.pass(minutes(9));
    assert_eq!(refusals().await, [None, None]);
    world.pass(minutes(1));
    assert_eq!(refusals().await, [Some(Error::ReauthRequired), Some(Error::ReauthRequired)]);
}

#[tokio::test]
async fn a_password_alone_never_enrols_an_admins_authenticator() {
    let world = World::new().await;
    world.member(ANN).await;
    world.execute("UPDATE accounts SET email_codes = 0").await;
    let mut thief = world.browser();
    assert_eq!(thief.sign_in(ANN, PASSWORD).await, Ok(None));
    world.execute("INSERT INTO account_grants SELECT tenant_id, id, 'role', 'admin', 0, NULL FROM accounts").await;

    let promoted = thief.session().await.unwrap();
    assert_eq!(begin_setup(&thief.call(), &promoted).await.err(), Some(Error::SetupNeedsSignIn));
    assert_eq!(thief.sign_in(ANN, PASSWORD).await, Ok(Some(EmailCode)));
    assert_eq!(thief.finish_forced_setup().await.err(), Some(Error::AttemptOver));
    world.mails().await;

    let mut owner = world.browser();
    let code = owner.ask_for_code(ANN).await;
    assert_eq!(owner.enter_code(&code).await, Ok(Some(TotpSetup)));
    owner.finish_forced_setup().await.unwrap();
    assert_eq!(owner.session().await.unwrap().roles().last(), Some("admin"));
    assert_eq!(thief.session().await.unwrap().roles().last(), Some("user"));
    assert_eq!(thief.sign_in(ANN, PASSWORD).await, Ok(Some(Totp)));
}
