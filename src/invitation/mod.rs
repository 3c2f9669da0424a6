//! Invitations: a mailed link that makes an account, with a role if the admin chose one.

mod accept;
mod manage;
#[cfg(test)]
mod tests;

use serde::Serialize;
use utoipa::ToSchema;

pub use accept::{Acceptance, accept, pending};
pub use manage::{Invite, invite, list, resend, revoke};
pub(crate) use manage::{open, revoke_those_by};

use crate::account::Grants;
use crate::address::Email;
use crate::calendar::Moment;
use crate::database::text_column;
use crate::id::{AccountId, AddressId, InvitationId, SiteId};
use crate::language::Language;
use crate::secret::Token;
use crate::{Call, Result};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema, strum::Display, strum::EnumString,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[schema(as = InvitationState)]
pub enum State {
    /// Until it expires.
    Open,
    Accepted,
    Revoked,
}
text_column!(State);

#[derive(Clone, Debug, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct Invitation {
    pub id: InvitationId,
    pub email: Email,
    pub site_id: SiteId,
    pub role: Option<String>,
    pub language: Language,
    pub state: State,
    pub created_at: Moment,
    pub created_by: Option<AccountId>,
    pub expires_at: Moment,
    #[serde(skip)]
    address_id: AddressId,
}

macro_rules! select_invitation {
    ($rest:literal) => {
        concat!(
            "SELECT i.id, e.email, i.site_id, i.role, i.language, i.state, i.created_at, i.created_by, i.expires_at, i.address_id
             FROM invitations i JOIN addresses e ON e.tenant_id = i.tenant_id AND e.id = i.address_id
             WHERE i.tenant_id = $1",
            $rest
        )
    };
}
use select_invitation;

impl Invitation {
    pub fn grants(&self) -> Result<Grants> {
        Grants::parse(self.role.as_slice(), &[])
    }
}

/// Derived, so that a resent mail holds the same link and the first one stays good.
fn token(call: &Call, id: InvitationId) -> Token {
    call.core.keys.derive_token(&["invitation", &id.to_string()])
}
