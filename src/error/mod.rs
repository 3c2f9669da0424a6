//! Every way a request can fail, with its status, code and text.

mod fault;

use std::fmt::Display;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub(crate) use fault::Faults;
pub use fault::{Fault, FieldFault};

use crate::language::Language;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Error {
    Invalid(Vec<FieldFault>),
    /// The request could not be read at all.
    Malformed,
    MalformedJson,
    LinkInvalid,
    CodeInvalid,
    CannotEndCurrentSession,
    InvalidCredentials,
    Unauthenticated,
    /// The session has ended or expired.
    SessionRevoked,
    /// The sign-in attempt is unknown, has expired or has used up its tries.
    AttemptOver,
    EmailUnverified,
    Forbidden,
    RegistrationClosed,
    AccountDeactivated,
    LicenceExpired,
    DeviceBlocked,
    PasswordResetRequired,
    NotFound,
    SessionNotFound,
    MethodNotAllowed,
    TooLarge {
        limit_kib: u32,
    },
    LockedByAdmin,
    /// After wrong passwords.
    MustWait {
        retry_after: Duration,
    },
    CaptchaRequired,
    ResetInvalid,
    ResetExpired,
    ResetUsed,
    BackupCodeInvalid,
    AuthenticatorExists,
    NoAuthenticator,
    ReauthRequired,
    SetupNeedsSignIn,
    /// The account has admin permissions and no authenticator.
    SetupRequired,
    /// It has one, but this session has not passed it.
    AuthenticatorRequired,
    AccountAnonymised,
    AlreadyActivated,
    AlreadyDeactivated,
    InviteRevoked,
    AddressTaken,
    SpendLimitReached,
    VersionConflict,
    LastOwner,
    Unrenderable(Box<crate::mail::TemplateFault>),

    LockedByGuessing,

    RateLimited {
        retry_after: Duration,
    },
    /// Holds the cause, which is for the log and never for the client.
    Internal(String),
    /// Holds the cause, as [`Error::Internal`] does. Trying again later may help.
    Unavailable(String),
}

impl Error {
    pub fn internal(cause: impl Display) -> Self {
        Self::Internal(cause.to_string())
    }

    fn description(&self) -> (u16, &'static str, &'static str) {
        match self {
            Self::Invalid(_) | Self::Unrenderable(_) => (400, "VALIDATION_FAILED", "error-invalid"),
            Self::Malformed => (400, "VALIDATION_FAILED", "error-malformed"),
            Self::MalformedJson => (400, "VALIDATION_FAILED", "error-malformed-json"),
            Self::LinkInvalid => (400, "LINK_INVALID", "error-link-invalid"),
            Self::CodeInvalid => (400, "MFA_CODE_INVALID", "error-code-invalid"),
            Self::CannotEndCurrentSession => {
                (400, "SESSION_CANNOT_REVOKE_CURRENT", "error-current-session")
            }
            Self::SessionRevoked => (401, "SESSION_REVOKED", "error-session-revoked"),
            Self::InvalidCredentials => (401, "INVALID_CREDENTIALS", "error-invalid-credentials"),
            Self::Unauthenticated => (401, "UNAUTHENTICATED", "error-unauthenticated"),
            Self::AttemptOver => (401, "MFA_TOKEN_INVALID", "error-attempt-over"),
            Self::EmailUnverified => (403, "EMAIL_UNVERIFIED", "error-email-unverified"),
            Self::Forbidden => (403, "FORBIDDEN", "error-forbidden"),
            Self::RegistrationClosed => (403, "FORBIDDEN", "error-registration-closed"),
            Self::AccountDeactivated => (403, "ACCOUNT_DEACTIVATED", "error-account-deactivated"),
            Self::LicenceExpired => (403, "LICENCE_EXPIRED", "error-licence-expired"),
            Self::DeviceBlocked => (403, "DEVICE_BLOCKED", "error-device-blocked"),
            Self::PasswordResetRequired => (403, "PASSWORD_RESET_REQUIRED", "error-reset-required"),
            Self::NotFound => (404, "NOT_FOUND", "error-not-found"),
            Self::SessionNotFound => (404, "SESSION_NOT_FOUND", "error-session-not-found"),
            Self::MethodNotAllowed => (405, "METHOD_NOT_ALLOWED", "error-method-not-allowed"),
            Self::TooLarge { .. } => (413, "TOO_LARGE", "error-too-large"),
            Self::LockedByAdmin => (423, "ACCOUNT_LOCKED_PERMANENT", "error-locked-by-admin"),
            Self::CaptchaRequired => (400, "CAPTCHA_REQUIRED", "error-captcha-required"),
            Self::ResetInvalid => (400, "PASSWORD_RESET_TOKEN_INVALID", "error-reset-invalid"),
            Self::ResetExpired => (400, "PASSWORD_RESET_TOKEN_EXPIRED", "error-reset-expired"),
            Self::ResetUsed => (400, "PASSWORD_RESET_TOKEN_USED", "error-reset-used"),
            Self::BackupCodeInvalid => {
                (400, "MFA_BACKUP_CODE_INVALID", "error-backup-code-invalid")
            }
            Self::AuthenticatorExists => (400, "MFA_ALREADY_ENABLED", "error-authenticator-exists"),
            Self::NoAuthenticator => (400, "MFA_NOT_ENABLED", "error-no-authenticator"),
            Self::ReauthRequired => (403, "REAUTH_REQUIRED", "error-reauth-required"),
            Self::SetupNeedsSignIn => (403, "MFA_SETUP_REQUIRED", "error-setup-needs-sign-in"),
            Self::SetupRequired => (403, "MFA_SETUP_REQUIRED", "error-setup-required"),
            Self::AuthenticatorRequired => (403, "MFA_REQUIRED", "error-authenticator-required"),
            Self::AccountAnonymised => (400, "SYSTEM_USER_ANONYMIZED", "error-account-anonymised"),
            Self::AlreadyActivated => {
                (400, "SYSTEM_USER_ALREADY_ACTIVATED", "error-already-activated")
            }
            Self::AlreadyDeactivated => {
                (400, "SYSTEM_USER_ALREADY_DEACTIVATED", "error-already-deactivated")
            }
            Self::InviteRevoked => (400, "INVITE_REVOKED", "error-invite-revoked"),
            Self::AddressTaken => (400, "LINK_INVALID", "error-address-taken"),
            Self::SpendLimitReached => (402, "SPEND_LIMIT_REACHED", "error-spend-limit-reached"),
            Self::VersionConflict => (409, "VERSION_CONFLICT", "error-version-conflict"),
            Self::LastOwner => (409, "LAST_OWNER", "error-last-owner"),
            Self::LockedByGuessing => (423, "ACCOUNT_LOCKED_PERMANENT", "error-locked-by-guessing"),
            Self::MustWait { .. } => (423, "ACCOUNT_LOCKED", "error-must-wait"),
            Self::RateLimited { .. } => (429, "RATE_LIMITED", "error-rate-limited"),
            Self::Internal(_) => (500, "INTERNAL", "error-internal"),
            Self::Unavailable(_) => (503, "UNAVAILABLE", "error-unavailable"),
        }
    }

    pub fn status(&self) -> u16 {
        self.description().0
    }

    /// Whether the service failed, as opposed to refusing.
    pub fn is_ours(&self) -> bool {
        self.status() >= 500
    }

    pub fn code(&self) -> &'static str {
        self.description().1
    }

    pub fn message(&self, language: Language) -> String {
        if let Self::Unrenderable(fault) = self {
            return fault.message(language);
        }
        let key = self.description().2;
        match self {
            Self::TooLarge { limit_kib } => language.text(key, &[("limit", limit_kib.into())]),
            Self::RateLimited { retry_after } | Self::MustWait { retry_after } => {
                language.text(key, &[("wait", language.duration(*retry_after).into())])
            }
            _ => language.text(key, &[]),
        }
    }

    /// The messages that belong at a field of the form, by the field's name.
    pub fn field_messages(&self, language: Language) -> Vec<(String, String)> {
        let at = |field: &str| vec![(field.to_owned(), self.message(language))];
        match self {
            Self::Invalid(faults) => {
                faults.iter().map(|f| (f.field.clone(), f.fault.message(language))).collect()
            }
            Self::InvalidCredentials => at("password"),
            Self::CodeInvalid | Self::BackupCodeInvalid => at("code"),
            _ => Vec::new(),
        }
    }

    /// For where a field goes by another name than on the pages.
    pub fn renaming(mut self, field: &str, name: &str) -> Self {
        if let Self::Invalid(faults) = &mut self {
            faults
                .iter_mut()
                .filter(|fault| fault.field == field)
                .for_each(|fault| name.clone_into(&mut fault.field));
        }
        self
    }

    pub fn retry_after(&self) -> Option<Duration> {
        match self {
            Self::RateLimited { retry_after } | Self::MustWait { retry_after } => {
                Some(*retry_after)
            }
            Self::Unavailable(_) => Some(Duration::from_secs(5)),
            _ => None,
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Internal(cause) | Self::Unavailable(cause) => f.write_str(cause),
            other => f.write_str(other.code()),
        }
    }
}

impl std::error::Error for Error {}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Protocol, Tls};
        match &error {
            Database(refusal) if refusal.kind() != sqlx::error::ErrorKind::Other => {
                Self::internal(error)
            }
            Database(_) | Io(_) | PoolClosed | PoolTimedOut | Protocol(_) | Tls(_) => {
                Self::Unavailable(error.to_string())
            }
            _ => Self::internal(error),
        }
    }
}
