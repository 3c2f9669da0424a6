use std::time::Duration;

use strum::IntoEnumIterator;

use super::Language::{self, English, German};
use crate::Error;
use crate::error::Fault;
use crate::risk::{Factor, Level};
use crate::sign_in::{Cause, Ending};

#[test]
fn a_language_is_recognised_in_any_spelling() {
    for tag in ["de", "DE", "de-DE", "de_AT", " de-CH-1996 "] {
        assert_eq!(Language::from_tag(tag), Some(German), "{tag}");
    }
    for tag in ["", "fr", "den"] {
        assert_eq!(Language::from_tag(tag), None, "{tag}");
    }
}

#[test]
fn the_browsers_best_known_language_wins() {
    for (header, expected) in [
        ("de-DE,de;q=0.9,en;q=0.8", Some(German)),
        ("en, de", Some(English)),
        ("fr, en;q=0.5, de;q=0.7", Some(German)),
        ("de;q=0, en;q=0.1", Some(English)),
        ("fr, *;q=0.1", None),
        (";;;q=,", None),
    ] {
        assert_eq!(Language::negotiate(header), expected, "{header}");
    }
}

#[test]
fn durations_read_naturally_and_round_up() {
    for (millis, english, german) in [
        (1, "1 second", "1 Sekunde"),
        (59_001, "1 minute", "1 Minute"),
        (241_000, "5 minutes", "5 Minuten"),
        (3_600_000, "1 hour", "1 Stunde"),
        (86_400_000, "24 hours", "24 Stunden"),
        (7 * 86_400_000, "7 days", "7 Tage"),
    ] {
        let duration = Duration::from_millis(millis);
        assert_eq!([English.duration(duration), German.duration(duration)], [english, german]);
    }
}

#[test]
fn both_languages_have_every_text() {
    let keys = |source: &'static str| -> Vec<_> {
        source.lines().filter_map(|line| Some(line.split_once(" = ")?.0)).collect()
    };
    let english = keys(include_str!("../../locales/en/core.ftl"));
    assert_eq!(english, keys(include_str!("../../locales/de/core.ftl")));
    for fault in Fault::iter() {
        assert!(english.contains(&fault.into()), "{fault:?}");
    }
    for action in crate::audit::Action::iter() {
        assert!(!action.describe(German).starts_with("event-"), "{action}");
    }
    let variants = [
        Factor::iter().map(|one| format!("risk-{one}")).collect::<Vec<_>>(),
        crate::access::Permission::ALL
            .iter()
            .map(|one| format!("permission-{}", one.name()))
            .collect(),
        crate::access::Role::ALL.iter().map(|one| format!("role-{}", one.name())).collect(),
        crate::account::State::iter().map(|one| format!("state-{one}")).collect(),
        crate::transfer::Note::iter().map(|one| format!("import-note-{one}")).collect(),
        Level::iter().map(|one| format!("risk-level-{one}")).collect(),
        Cause::iter().map(|one| format!("challenge-{one}")).collect(),
        Ending::iter().map(|one| format!("sign-in-{one}")).collect(),
    ];
    for key in variants.concat() {
        assert!(english.contains(&&*key.replace(['_', ':'], "-")), "{key}");
    }
    for key in include_str!("../error/mod.rs").split('"').filter(|text| text.starts_with("error-"))
    {
        assert!(english.contains(&key), "{key}");
    }
}

#[test]
fn the_required_wording_stands() {
    for (error, wording) in [
        (
            Error::EmailUnverified,
            "You must confirm your registration first. We’ve sent you an email.",
        ),
        (Error::InvalidCredentials, "Email or password is incorrect."),
        (Error::CaptchaRequired, "Captcha required."),
        (Error::CodeInvalid, "Invalid security code."),
        (Error::Forbidden, "You don’t have permission to perform this action."),
    ] {
        assert_eq!(error.message(English), wording);
    }
}
