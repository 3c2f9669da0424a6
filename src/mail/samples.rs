//! One made-up mail of each kind, for previews and for checking a template before it is saved.

use std::time::Duration;

use serde_json::json;

use super::{Mail, SignInFacts};
use crate::account::Name;
use crate::address::Email;
use crate::client::{UserAgent, Whereabouts};
use crate::error::Fault;
use crate::risk::{Factor, Risk};
use crate::secret::ShortCode;
use crate::sign_in::Findings;
use crate::usage::Money;
use crate::{Call, Error, Result};

const BROWSER: &str =
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";

fn fixed<T>(parsed: Result<T, Fault>) -> Result<T> {
    parsed.map_err(|_| Error::internal("a sample value is malformed"))
}

pub(super) fn recipient() -> Result<Email> {
    fixed(Email::parse("user@example.com"))
}

pub(super) fn all(call: &Call) -> Result<Vec<Mail>> {
    let place =
        json!({ "english": "London, United Kingdom", "german": "London, Vereinigtes Königreich" });
    let from = || Whereabouts {
        ip: "203.0.113.7".to_owned(),
        user_agent: UserAgent::new(BROWSER.as_bytes()),
        place: serde_json::from_value(place.clone()).ok(),
    };
    let sign_in = || SignInFacts {
        from: from(),
        at: call.now(),
        findings: Findings {
            risk: Some(Risk { factors: vec![Factor::Tor, Factor::NewCity], ..Risk::default() }),
            challenge: None,
        },
    };
    let page = |path: &str| format!("{}{path}", call.site.url);
    let link = |path: &str| page(path) + "?token=sample";
    let code = || fixed(ShortCode::parse("123456"));
    let other = || fixed(Email::parse("other@example.org"));
    let (minutes, days) = (Duration::from_mins, |count: u64| Duration::from_hours(24 * count));
    Ok(vec![
        Mail::VerifyAddress { url: link("/verify-email"), valid_for: days(1) },
        Mail::AlreadyRegistered,
        Mail::Welcome,
        Mail::Invitation { url: link("/invite"), valid_for: days(7) },
        Mail::SignInCode { code: code()?, valid_for: minutes(5), sign_in: sign_in() },
        Mail::Approval { url: link("/approve"), valid_for: minutes(30), sign_in: sign_in() },
        Mail::NewDevice(sign_in()),
        Mail::NewPlace(sign_in()),
        Mail::BlockedSignIn { account: other()?, url: page("/admin/sign-ins"), sign_in: sign_in() },
        Mail::PasswordReset {
            url: link("/reset-password"),
            code: code()?,
            valid_for: minutes(60),
            code_valid_for: minutes(15),
        },
        Mail::PasswordChanged(from()),
        Mail::AccountLocked(from()),
        Mail::ManyWrongCodes(from()),
        Mail::AuthenticatorOn(from()),
        Mail::AuthenticatorOff(from()),
        Mail::BackupCodeUsed(from()),
        Mail::LockedByAdmin,
        Mail::AccountUnlocked,
        Mail::AuthenticatorReset,
        Mail::SessionsEnded,
        Mail::AddressChange { url: link("/confirm-address"), valid_for: days(1) },
        Mail::AddressChanged { to: other()? },
        Mail::DeletionScheduled { url: link("/keep-account"), valid_for: days(30) },
        Mail::CapReached { cap: fixed(Money::parse("12.5"))? },
        Mail::ContactNotification {
            name: fixed(Name::required("Example Ltd"))?,
            email: other()?,
            message: "Lorem ipsum dolor sit amet.\n\nConsetetur sadipscing elitr?".to_owned(),
            url: page("/admin/inbox"),
        },
        Mail::ContactConfirmation,
        Mail::ConsentConfirmation { url: link("/consent"), valid_for: days(7) },
    ])
}
