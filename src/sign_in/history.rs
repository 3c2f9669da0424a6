//! An account's sign-ins, as its holder and admins see them.

use super::Findings;
use super::attempt::State;
use crate::access::{Permit, can};
use crate::client::Whereabouts;
use crate::clock::Timestamp;
use crate::error::Fault;
use crate::id::{AccountId, SignInId};
use crate::language::Language;
use crate::listing::{Filters, Listing, TimeCursor};
use crate::session::Session;
use crate::{Call, Result};

/// An attempt that got past the password.
#[derive(Clone, Debug, sqlx::FromRow)]
pub struct SignIn {
    pub id: SignInId,
    pub account_id: AccountId,
    pub created_at: Timestamp,
    #[sqlx(flatten)]
    pub from: Whereabouts,
    #[sqlx(flatten)]
    pub findings: Findings,
    state: State,
    expires_at: Timestamp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Ending {
    SignedIn,
    AwaitsApproval,
    UnderWay,
    Blocked,
    Unfinished,
}

impl Ending {
    pub fn describe(self, language: Language) -> String {
        language.name_of("sign-in", self)
    }
}

impl SignIn {
    pub fn ending(&self, now: Timestamp) -> Ending {
        match self.state {
            State::Done => Ending::SignedIn,
            State::Blocked => Ending::Blocked,
            State::Waiting(super::Step::Approval) if self.expires_at > now => {
                Ending::AwaitsApproval
            }
            State::Waiting(_) | State::Approved if self.expires_at > now => Ending::UnderWay,
            _ => Ending::Unfinished,
        }
    }
}

macro_rules! select_sign_ins {
    ($rest:literal) => {
        concat!(
            "SELECT id, account_id, created_at, ip, user_agent, place, risk, challenge, state, expires_at
             FROM sign_ins WHERE tenant_id = $1 ",
            $rest
        )
    };
}

/// The latest, newest first.
pub async fn recent(call: &Call, session: &Session) -> Result<Vec<SignIn>> {
    latest_of(call, session.account.id, 10).await
}

pub(crate) async fn latest_of(call: &Call, account: AccountId, most: i64) -> Result<Vec<SignIn>> {
    call.sql(select_sign_ins!("AND account_id = $2 ORDER BY created_at DESC, id DESC LIMIT $3"))
        .bind(account)
        .bind(most)
        .all(&mut call.reader())
        .await
}

/// The tenant's sign-ins of medium or high risk, newest first. With `show=waiting`, those that
/// wait for an approval instead.
pub async fn watched(
    permit: &Permit<can::ViewSessions>,
    filters: &Filters,
) -> Result<Listing<SignIn>> {
    let (call, all) = (&permit.call, permit.call.query(select_sign_ins!("")));
    let (mut query, order) = match filters.text("show") {
        // Few wait, so finding them and then sorting beats walking through all by age.
        Some("waiting") => (
            all.with(" AND state = 'approval' AND expires_at > ?", call.now()),
            " ORDER BY created_at + 0 DESC, id DESC",
        ),
        None | Some("risky") => {
            (all.push(" AND risk_level <> 'low'"), " ORDER BY created_at DESC, id DESC")
        }
        Some(_) => return Err(Fault::NotAChoice.at("show")),
    };
    if let Some(TimeCursor::<SignInId>(at, id)) = filters.parsed("cursor")? {
        query = query.with(" AND (created_at, id) < (?", at).with(", ?)", id);
    }
    let cursor_of =
        |sign_in: &SignIn| TimeCursor(sign_in.created_at.millis(), sign_in.id).to_string();
    filters.page(query.push(order), &mut call.reader(), cursor_of).await
}
