//! The kinds of mail, and the values that each offers its template.

use std::time::Duration;

use super::render::Values;
use crate::account::Name;
use crate::address::Email;
use crate::client::Whereabouts;
use crate::clock::Timestamp;
use crate::language::Language;
use crate::secret::ShortCode;
use crate::sign_in::Findings;

#[derive(strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Mail {
    VerifyAddress {
        url: String,
        valid_for: Duration,
    },
    AlreadyRegistered,
    Welcome,
    #[strum(serialize = "2fa")]
    SignInCode {
        code: ShortCode,
        valid_for: Duration,
        sign_in: SignInFacts,
    },
    Approval {
        url: String,
        valid_for: Duration,
        sign_in: SignInFacts,
    },
    NewDevice(SignInFacts),
    NewPlace(SignInFacts),
    /// To admins.
    BlockedSignIn {
        account: Email,
        url: String,
        sign_in: SignInFacts,
    },
    PasswordReset {
        url: String,
        code: ShortCode,
        valid_for: Duration,
        code_valid_for: Duration,
    },
    AccountLocked(Whereabouts),
    ManyWrongCodes(Whereabouts),
    PasswordChanged(Whereabouts),
    AuthenticatorOn(Whereabouts),
    AuthenticatorOff(Whereabouts),
    BackupCodeUsed(Whereabouts),
    Invitation {
        url: String,
        valid_for: Duration,
    },
    LockedByAdmin,
    AccountUnlocked,
    AuthenticatorReset,
    SessionsEnded,
    /// To the new address.
    AddressChange {
        url: String,
        valid_for: Duration,
    },
    /// To the old one.
    AddressChanged {
        to: Email,
    },
    DeletionScheduled {
        url: String,
        valid_for: Duration,
    },
    CapReached {
        cap: crate::usage::Money,
    },
    /// To the tenant's contact address.
    ContactNotification {
        name: Name,
        email: Email,
        message: String,
        url: String,
    },
    ContactConfirmation,
    ConsentConfirmation {
        url: String,
        valid_for: Duration,
    },
}

pub(crate) struct SignInFacts {
    pub from: Whereabouts,
    pub at: Timestamp,
    pub findings: Findings,
}

impl SignInFacts {
    fn describe(&self, values: &mut Values, language: Language) {
        describe(values, &self.from, language);
        values.set("time", self.at.utc_minute());
        values.set("reasons", self.findings.reasons(language).join(" "));
    }
}

impl Mail {
    /// The name of its template, and of its group of keys.
    pub(super) fn kind(&self) -> &'static str {
        self.into()
    }

    /// Lower goes first: mail that someone is sitting and waiting for.
    pub(super) fn priority(&self) -> i64 {
        match self {
            Self::SignInCode { .. } | Self::Approval { .. } => 0,
            Self::VerifyAddress { .. }
            | Self::AlreadyRegistered
            | Self::PasswordReset { .. }
            | Self::AddressChange { .. } => 10,
            Self::Invitation { .. } => 30,
            _ => 20,
        }
    }

    /// After this it is of no use, and is dropped instead of sent.
    pub(super) fn valid_for(&self) -> Option<Duration> {
        match self {
            Self::VerifyAddress { valid_for, .. }
            | Self::SignInCode { valid_for, .. }
            | Self::Approval { valid_for, .. }
            | Self::Invitation { valid_for, .. }
            | Self::AddressChange { valid_for, .. }
            | Self::DeletionScheduled { valid_for, .. }
            | Self::ConsentConfirmation { valid_for, .. }
            | Self::PasswordReset { valid_for, .. } => Some(*valid_for),
            _ => None,
        }
    }

    pub(super) fn values(
        self,
        to: &Email,
        name: Option<&Name>,
        language: Language,
        now: Timestamp,
    ) -> Values {
        let mut values = Values::default();
        values.set(
            "display_name",
            name.map_or_else(|| to.readable(), |name| name.as_str().to_owned()),
        );
        values.set("email", to.readable());
        if let Some(valid_for) = self.valid_for() {
            values.set("valid_for", language.duration(valid_for));
            values.set("expires_at", (now + valid_for).utc_minute());
        }
        match self {
            Self::VerifyAddress { url, .. } => values.set("verify_url", url),
            Self::AlreadyRegistered
            | Self::Welcome
            | Self::LockedByAdmin
            | Self::AccountUnlocked
            | Self::AuthenticatorReset
            | Self::SessionsEnded
            | Self::ContactConfirmation => {}
            Self::ContactNotification { name, email, message, url } => {
                values.set("sender_name", name.as_str());
                values.set("sender_email", email.readable());
                values.set("reply_to", email.as_str());
                values.set("message", message);
                values.set("admin_url", url);
            }
            Self::Invitation { url, .. } => values.set("invite_url", url),
            Self::AddressChange { url, .. } | Self::ConsentConfirmation { url, .. } => {
                values.set("confirm_url", url)
            }
            Self::AddressChanged { to } => values.set("new_email", to.readable()),
            Self::DeletionScheduled { url, .. } => values.set("cancel_url", url),
            Self::CapReached { cap } => values.set("cap", language.dollars(cap)),
            Self::PasswordReset { url, code, code_valid_for, .. } => {
                values.set("reset_url", url);
                values.set("code", code.expose());
                values.set("code_valid_for", language.duration(code_valid_for));
            }
            Self::AccountLocked(from)
            | Self::ManyWrongCodes(from)
            | Self::PasswordChanged(from)
            | Self::AuthenticatorOn(from)
            | Self::AuthenticatorOff(from)
            | Self::BackupCodeUsed(from) => describe(&mut values, &from, language),
            Self::SignInCode { code, sign_in, .. } => {
                values.set("code", code.expose());
                sign_in.describe(&mut values, language);
            }
            Self::Approval { url, sign_in, .. } => {
                values.set("approve_url", url);
                sign_in.describe(&mut values, language);
            }
            Self::NewDevice(sign_in) | Self::NewPlace(sign_in) => {
                sign_in.describe(&mut values, language)
            }
            Self::BlockedSignIn { account, url, sign_in } => {
                values.set("account_email", account.readable());
                values.set("admin_url", url);
                sign_in.describe(&mut values, language);
            }
        }
        values
    }
}

fn describe(values: &mut Values, from: &Whereabouts, language: Language) {
    let (ip, place) = (&from.ip, from.place_name(language));
    values.set("ip", ip);
    values.set("device", from.user_agent.describe(language));
    values.set("location", place.unwrap_or(ip));
    values.set("location_and_ip", from.describe(language));
}
