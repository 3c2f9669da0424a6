//! The audit log. An entry is written in the transaction of the change that it records.

mod events;

pub use events::{Event, recent_events};
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::database::{Json, Tx, text_column};
use crate::id::{AccountId, AuditId, DeviceId, SessionId, SignInId};
use crate::{Call, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Action {
    Registered,
    /// Someone registered an address that already has a confirmed account.
    RegistrationRepeated,
    VerificationResent,
    EmailVerified,
    SignInSucceeded,
    SignInFailed,
    /// A further step was asked for. That is not a failure.
    SignInChallenged,
    EmailCodeResent,
    SignedOut,
    SessionEnded,
    OtherSessionsEnded,
    /// A replaced refresh token was used again, and all sessions were ended.
    RefreshTokenReused,
    DeviceAdded,
    DeviceTrusted,
    DeviceRemoved,
    PasswordRehashed,
    PreferencesChanged,
    LockedOut,
    ManyWrongCodes,
    ConfirmationFailed,
    PasswordChanged,
    PasswordResetRequested,
    PasswordReset,
    AuthenticatorOn,
    AuthenticatorOff,
    BackupCodeUsed,
    BackupCodesRenewed,
    FirstOwnerCreated,
    RescueLinkIssued,
}

text_column!(Action);

/// What an entry is about, if not the account itself.
pub(crate) trait Target: ToString {
    const KIND: &str;
}

impl Target for DeviceId {
    const KIND: &str = "device";
}

impl Target for SessionId {
    const KIND: &str = "session";
}

impl Target for SignInId {
    const KIND: &str = "sign_in";
}

#[must_use]
pub(crate) struct Entry {
    action: Action,
    actor: Option<AccountId>,
    account: Option<AccountId>,
    target: Option<(&'static str, String)>,
    details: Map<String, Value>,
}

impl Action {
    /// Done by the account's holder.
    pub(crate) fn by(self, account: AccountId) -> Entry {
        Entry { actor: Some(account), ..self.about(Some(account)) }
    }

    /// Done by someone who has not shown who they are.
    pub(crate) fn about(self, account: Option<AccountId>) -> Entry {
        let target = account.map(|id| ("account", id.to_string()));
        Entry { action: self, actor: None, account, target, details: Map::new() }
    }
}

impl Entry {
    pub fn on<T: Target>(self, target: T) -> Self {
        Self { target: Some((T::KIND, target.to_string())), ..self }
    }

    pub fn detail(mut self, name: &str, value: impl Serialize) -> Self {
        let value = json!(value);
        if !value.is_null() {
            self.details.insert(name.to_owned(), value);
        }
        self
    }

    pub async fn write(self, call: &Call, tx: &mut Tx) -> Result<()> {
        let (target_kind, target_id) = self.target.unzip();
        call.sql(
            "INSERT INTO audit_log (tenant_id, id, at, action, actor_id, account_id, target_kind,
                                    target_id, ip, user_agent, details)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
        )
        .bind(call.core.new_id::<AuditId>())
        .bind(call.now())
        .bind(self.action)
        .bind(self.actor)
        .bind(self.account)
        .bind(target_kind)
        .bind(target_id)
        .bind(call.client.ip.to_string())
        .bind(&call.client.user_agent)
        .bind(Json(self.details))
        .run(tx)
        .await?;
        Ok(())
    }
}
