//! The audit log. An entry is written in the transaction of the change that it records.

mod events;
mod export;
mod reason;
mod search;
#[cfg(test)]
mod tests;

pub use events::{Event, recent_events};
pub use export::CsvExport;
pub(crate) use reason::Reason;
pub(crate) use search::of_account;
pub use search::{Line, search};
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::database::{Json, Tx, text_column};
use crate::id::{
    AccountId, ApiKeyId, AuditId, DeviceId, InvitationId, MailId, SessionId, SignInId, SiteId,
};
use crate::{Call, Result};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
#[serde(rename_all = "snake_case")]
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
    SignInApproved,
    SignInBlocked,
    SignedOut,
    SessionEnded,
    OtherSessionsEnded,
    /// A replaced refresh token was used again, and all sessions were ended.
    RefreshTokenReused,
    DeviceAdded,
    DeviceTrusted,
    DeviceUntrusted,
    DeviceRenamed,
    DeviceRemoved,
    DeviceBlocked,
    DeviceUnblocked,
    DeviceBound,
    /// It was unbound to make room for another.
    DeviceReplaced,
    RebindForced,
    TenantRebindForced,
    RebindUndone,
    Rebound,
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
    AccountEdited,
    RolesChanged,
    AccountLocked,
    AccountUnlocked,
    AccountDeactivated,
    AccountActivated,
    AccountAnonymised,
    AuthenticatorReset,
    SessionsEndedByAdmin,
    Invited,
    InvitationResent,
    InvitationRevoked,
    InvitationAccepted,
    AddressChangeRequested,
    AddressChanged,
    DataExported,
    DeletionScheduled,
    DeletionCancelled,
    PlanChanged,
    TrialStarted,
    CapChanged,
    CapReached,
    EntitlementsChanged,
    TenantCreated,
    TenantRenamed,
    PolicyChanged,
    SiteCreated,
    SiteChanged,
    ApiKeyCreated,
    ApiKeyRevoked,
    AccountsImported,
    AccountsExported,
    AuditExported,
    TemplateChanged,
    MailRetried,
    ContactMessageDeleted,
    ContactAddressChanged,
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

impl Target for SiteId {
    const KIND: &str = "site";
}

impl Target for InvitationId {
    const KIND: &str = "invitation";
}

impl Target for ApiKeyId {
    const KIND: &str = "api_key";
}

impl Target for MailId {
    const KIND: &str = "mail";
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

    pub fn actor(&self) -> Option<AccountId> {
        self.actor
    }

    /// `None` for the server's command line, and for Pforte itself.
    pub fn done_by(self, actor: Option<AccountId>) -> Self {
        Self { actor, ..self }
    }

    pub async fn write(self, call: &Call, tx: &mut Tx) -> Result<()> {
        write_all(call, tx, [self]).await
    }
}

/// There must be one entry at least.
pub(crate) async fn write_all(
    call: &Call,
    tx: &mut Tx,
    entries: impl IntoIterator<Item = Entry>,
) -> Result<()> {
    let entries = entries.into_iter().inspect(|entry| {
        if let Some(counter) = call.core.metrics.counter_of(entry.action) {
            tx.count_on_commit(counter);
        }
    });
    let insert = call
        .query(
            "INSERT INTO audit_log (tenant_id, at, ip, user_agent, id, action, actor_id, account_id,
                 target_kind, target_id, details) VALUES ",
        )
        .bind(call.now())
        .bind(call.client.ip.to_string())
        .bind(&call.client.user_agent)
        .each(entries, |row, entry| {
            let (target_kind, target_id) = entry.target.unzip();
            row.with("($1, $2, $3, $4, ?", call.core.new_id::<AuditId>())
                .with(", ?", entry.action)
                .with(", ?", entry.actor)
                .with(", ?", entry.account)
                .with(", ?", target_kind)
                .with(", ?", target_id)
                .with(", ?)", Json(entry.details))
        });
    insert.sql().run(tx).await.map(drop)
}
