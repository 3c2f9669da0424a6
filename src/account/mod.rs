//! Accounts, and the one check of whether an account may be used.

pub mod admin;
mod credentials;
mod grants;
mod name;
mod preferences;
pub(crate) mod search;
pub(crate) mod store;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use credentials::{change_password, reauthenticate};
pub(crate) use credentials::{replace_password, void_access};
pub use grants::Grants;
pub use name::Name;
pub use preferences::{Preferences, change_preferences};

use crate::address::Email;
use crate::clock::Timestamp;
use crate::database::{Flag, text_column};
use crate::id::{AccountId, AddressId};
use crate::language::Language;
use crate::{Error, Result};

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
    strum::VariantArray,
    utoipa::ToSchema,
)]
#[strum(serialize_all = "snake_case")]
#[serde(rename_all = "snake_case")]
#[schema(as = AccountState)]
pub enum State {
    Unverified,
    Active,
    /// By an admin. A wait after wrong passwords is not a state.
    Locked,
    Deactivated,
    AwaitingDeletion,
    Anonymised,
}

text_column!(State);

impl State {
    pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

    pub fn describe(self, language: Language) -> String {
        language.name_of("state", self)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, sqlx::FromRow)]
pub struct Account {
    pub id: AccountId,
    pub email: Email,
    pub name: Option<Name>,
    pub language: Language,
    pub state: State,
    /// The end of its licence.
    pub valid_until: Option<Timestamp>,
    #[sqlx(try_from = "Flag")]
    pub email_codes: bool,
    #[sqlx(try_from = "Flag")]
    pub has_authenticator: bool,
    /// The subscribed one. [`crate::plan::standing`] says which counts.
    pub plan: String,
    pub(crate) subscription: crate::plan::Subscription,
    /// Ask the session which of these count.
    pub grants: Grants,
    pub created_at: Timestamp,
    pub(crate) address_id: AddressId,
    pub(crate) password_generation: i64,
    #[sqlx(try_from = "Flag")]
    pub must_reset_password: bool,
    #[sqlx(try_from = "Flag")]
    pub(crate) mailbox_waived: bool,
    #[sqlx(try_from = "Flag")]
    pub must_rebind: bool,
    #[sqlx(try_from = "Flag")]
    pub(crate) imported: bool,
    pub session_seconds: Option<i64>,
}

impl Account {
    /// It holds an admin permission.
    pub fn must_have_authenticator(&self) -> bool {
        !self.grants.is_empty()
    }

    /// Nobody has shown that the address is theirs, and no admin has put anything into it.
    pub(crate) fn is_mere_registration(&self) -> bool {
        let is_bare = self.grants.is_empty()
            && self.valid_until.is_none()
            && self.subscription == Default::default()
            && self.plan == "FREE";
        self.state == State::Unverified && !self.imported && is_bare
    }

    /// Whether the account may be used right now. Every request and every step asks this.
    pub(crate) fn admit(&self, now: Timestamp) -> Result<()> {
        match self.state {
            State::Unverified => Err(Error::EmailUnverified),
            State::Locked => Err(Error::LockedByAdmin),
            State::Deactivated | State::AwaitingDeletion => Err(Error::AccountDeactivated),
            State::Anonymised => Err(Error::InvalidCredentials),
            State::Active if self.valid_until.is_some_and(|end| end <= now) => {
                Err(Error::LicenceExpired)
            }
            State::Active if self.must_reset_password => Err(Error::PasswordResetRequired),
            State::Active => Ok(()),
        }
    }
}
