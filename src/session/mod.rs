//! Sessions: one table, read on every request, so that ending one takes effect at once.

mod authenticate;
mod create;
mod end;
mod look_up;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

pub use authenticate::{by_cookie, by_guard_token};
pub(crate) use authenticate::{by_id, live, note_seen};
pub(crate) use create::create;
pub use create::{CookieSecret, Grant, Holder, Secret};
pub(crate) use end::{end_all, end_all_of, end_on_device, end_on_unbound_devices, end_one};
pub use end::{end_other, end_others, sign_out, sign_out_by_cookie};
pub(crate) use look_up::SessionChecks;

use crate::account::Account;
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::id::{DeviceId, SessionId};
use crate::sign_in::Proofs;
use crate::{Call, Error, Result};

/// A session that was live, with an account that was admitted, when the request arrived.
#[derive(Clone, Debug, Serialize, Deserialize, sqlx::FromRow)]
pub struct Session {
    #[sqlx(rename = "session_id")]
    pub id: SessionId,
    pub device_id: DeviceId,
    pub proofs: Proofs,
    pub expires_at: Timestamp,
    last_seen_at: Timestamp,
    password_typed_at: Option<Timestamp>,
    #[sqlx(flatten)]
    pub account: Account,
}

impl Session {
    /// The roles that count here: those beyond `user` only if the authenticator was passed.
    pub fn roles(&self) -> impl Iterator<Item = &str> {
        let granted = self.account.grants.roles().filter(|_| self.may_use_grants());
        std::iter::once("user").chain(granted)
    }

    pub fn permissions(&self) -> impl Iterator<Item = &str> {
        let grants = &self.account.grants;
        let mut names: BTreeSet<&str> = grants.permissions().collect();
        names.extend(grants.all_permissions().into_iter().map(|permission| permission.name()));
        names.into_iter().filter(|_| self.may_use_grants())
    }

    fn may_use_grants(&self) -> bool {
        self.proofs.authenticator && self.account.has_authenticator
    }

    /// Sensitive changes need a password that was typed in the last few minutes.
    pub fn require_fresh_password(&self, call: &Call) -> Result<()> {
        let lasts = call.policy().lifetimes.fresh_password.0;
        self.password_typed_at
            .filter(|&at| at + lasts > call.now())
            .map(drop)
            .ok_or(Error::ReauthRequired)
    }

    /// Begins a change in this session's name. It looks again under the account's lock, so a
    /// request in flight cannot outlive its session.
    pub(crate) async fn begin(&self, call: &Call) -> Result<(Tx, Account)> {
        let mut tx = call.begin().await?;
        tx.lock(self.account.id).await?;
        let account = live(call, &mut tx, self.id).await?.account;
        Ok((tx, account))
    }
}

pub(crate) async fn note_password_typed(call: &Call, tx: &mut Tx, session: &Session) -> Result<()> {
    let update =
        call.sql("UPDATE sessions SET password_typed_at = $3 WHERE tenant_id = $1 AND id = $2");
    update.bind(session.id).bind(call.now()).run(tx).await.map(drop)
}

pub(crate) async fn note_proofs(
    call: &Call,
    tx: &mut Tx,
    session: &Session,
    proofs: Proofs,
) -> Result<()> {
    let update = call.sql("UPDATE sessions SET proofs = $3 WHERE tenant_id = $1 AND id = $2");
    update.bind(session.id).bind(proofs).run(tx).await.map(drop)
}
