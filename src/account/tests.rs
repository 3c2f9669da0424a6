use super::*;
use crate::error::Fault;
use crate::testing::{ANN, OTHER_PASSWORD, PASSWORD, START, World};

#[tokio::test]
async fn an_unusable_account_is_refused_at_every_step_but_only_after_the_right_password() {
    let licence_ended = format!("valid_until = {}", START.millis());
    for (change, refusal) in [
        ("state = 'locked'", Error::LockedByAdmin),
        ("state = 'deactivated'", Error::AccountDeactivated),
        ("state = 'awaiting_deletion'", Error::AccountDeactivated),
        ("state = 'anonymised'", Error::InvalidCredentials),
        ("must_reset_password = 1", Error::PasswordResetRequired),
        (&licence_ended, Error::LicenceExpired),
    ] {
        let world = World::new().await;
        let mut member = world.member(ANN).await;
        let in_flight = member.session().await.unwrap();
        let mut halfway = world.browser();
        let code = halfway.ask_for_code(ANN).await;

        world.execute(format!("UPDATE accounts SET {change}")).await;
        assert!(!member.is_signed_in().await, "{change}");
        let changed = change_preferences(&member.call(), &in_flight, Preferences::default()).await;
        assert_eq!(changed.err(), Some(refusal.clone()));
        assert_eq!(halfway.enter_code(&code).await, Err(refusal.clone()));
        assert_eq!(member.sign_in(ANN, OTHER_PASSWORD).await, Err(Error::InvalidCredentials));
        assert_eq!(member.sign_in(ANN, PASSWORD).await, Err(refusal));
        assert!(world.mails().await.is_empty());
    }
}

#[test]
fn a_name_is_one_line_of_limited_length() {
    assert_eq!(Name::parse("  Zoe\u{308} <b> ").unwrap().unwrap().as_str(), "Zoë <b>");
    assert_eq!(Name::parse(" "), Ok(None));
    assert!(Name::parse(&"ä".repeat(200)).is_ok());
    assert_eq!(Name::parse(&"ä".repeat(201)), Err(Fault::NameTooLong));
    for typed in ["a\nb", "a\0b", "a\u{2028}b", "a\u{202e}b"] {
        assert_eq!(Name::parse(typed), Err(Fault::NameMalformed));
    }
}

#[tokio::test]
async fn preferences_change_what_is_named_and_are_audited() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let (call, session) = (ann.call(), ann.session().await.unwrap());
    let change = |name, language| {
        change_preferences(&call, &session, Preferences { name, language, email_codes: None })
    };

    change(Some("Ann"), None).await.unwrap();
    change(None, Some("de_AT")).await.unwrap();
    change(Some("Ann"), Some("de")).await.unwrap();
    assert_eq!(change(None, Some("fr")).await.err(), Some(Fault::LanguageUnknown.at("language")));

    let account = ann.session().await.unwrap().account;
    assert_eq!((account.name.unwrap().as_str(), account.language), ("Ann", Language::German));
    assert_eq!(world.audited("preferences_changed").await, 2);
}
