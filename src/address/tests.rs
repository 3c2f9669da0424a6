use proptest::prelude::*;

use super::Email;
use crate::error::Fault;
use crate::testing::seeded;

#[test]
fn one_mailbox_has_one_spelling() {
    for (typed, normal) in [
        (" Ann@Example.COM ", "ann@example.com"),
        ("\u{202a}ann@example.com\u{202c}\u{a0}\n", "ann@example.com"),
        ("ann@example.com.", "ann@example.com"),
        ("Ann+Shop@example.com", "ann+shop@example.com"),
        ("o'neil@example.com", "o'neil@example.com"),
        ("ann@Bücher.example", "ann@xn--bcher-kva.example"),
        ("ann@bu\u{308}cher.example", "ann@xn--bcher-kva.example"),
        ("ann@XN--BCHER-KVA.example", "ann@xn--bcher-kva.example"),
        ("JU\u{308}RGEN@example.com", "jürgen@example.com"),
    ] {
        assert_eq!(Email::parse(typed).unwrap().as_str(), normal, "{typed:?}");
    }
    assert_eq!(Email::parse("ann@xn--bcher-kva.example").unwrap().readable(), "ann@bücher.example");
}

#[test]
fn a_bad_address_gets_its_reason() {
    assert_eq!(Email::parse("  "), Err(Fault::EmailMissing));
    assert_eq!(Email::parse("ann@Deleted.Local"), Err(Fault::EmailReserved));
    for length in [250, 5000] {
        assert_eq!(
            Email::parse(&format!("{}@example.com", "a".repeat(length))),
            Err(Fault::EmailTooLong)
        );
    }
    for typed in [
        "ann",
        "ann@",
        "@example.com",
        "ann@example",
        "a nn@example.com",
        "ann@@example.com",
        "ann@exa_mple.com",
        "\"ann\"@example.com",
        "Ann <ann@example.com>",
        "ann@example.com,bob@example.com",
        "ann\r\nBcc: bob@example.com",
        "ann\0@example.com",
    ] {
        assert_eq!(Email::parse(typed), Err(Fault::EmailMalformed), "{typed:?}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_normal_form_is_stable_and_can_be_mailed(typed in r"\PC{1,6}@[a-zA-ZäÖß0-9.-]{1,8}\.de") {
        if let Ok(email) = Email::parse(&typed) {
            prop_assert_eq!(Email::parse(email.as_str()), Ok(email.clone()));
            prop_assert_eq!(Email::parse(&email.readable()), Ok(email.clone()));
            prop_assert!(email.as_str().parse::<lettre::Address>().is_ok());
        }
    }
}
