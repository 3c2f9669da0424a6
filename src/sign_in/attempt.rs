//! A sign-in attempt as it is stored between steps.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Findings, Proofs, Step};
use crate::account::{self, Account, Name};
use crate::client::Whereabouts;
use crate::clock::Timestamp;
use crate::database::{Flag, Reader, Tx, json_column, text_column};
use crate::device::{self, KnownDevice};
use crate::geo::Anonymity;
use crate::guessing::Counter;
use crate::id::{AccountId, SignInId};
use crate::mail::SignInFacts;
use crate::secret::{Hash, Token};
use crate::{Call, Error, Result};

macro_rules! select_attempt {
    ($condition:literal) => {
        concat!(
            "SELECT id, account_id, state, proofs, wishes, wrong_codes, device_token_hash, expires_at,
                    password_typed_at, ip, user_agent, place, created_at, risk, challenge
             FROM sign_ins WHERE tenant_id = $1 AND expires_at > $2 AND ",
$condition
        )
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// Not stored: an attempt leaves this state in the transaction that begins it.
    New,
    Waiting(Step),
    /// The waiting side has yet to take it on.
    Approved,
    Done,
    Failed,
    Blocked,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::New => f.write_str("new"),
            Self::Waiting(step) => step.fmt(f),
            Self::Approved => f.write_str("approved"),
            Self::Blocked => f.write_str("blocked"),
            Self::Done => f.write_str("done"),
            Self::Failed => f.write_str("failed"),
        }
    }
}

impl FromStr for State {
    type Err = strum::ParseError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "approved" => Ok(Self::Approved),
            "blocked" => Ok(Self::Blocked),
            "done" => Ok(Self::Done),
            "failed" => Ok(Self::Failed),
            step => step.parse().map(Self::Waiting),
        }
    }
}

text_column!(State);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Wishes {
    pub stay_signed_in: bool,
    /// `None` until the user has been asked, which counts as yes.
    pub trust_device: Option<bool>,
    pub device_name: Option<Name>,
}

json_column!(Wishes);

impl Wishes {
    /// A no at any step stands.
    pub fn answer_on_trust(&mut self, trust: bool) {
        self.trust_device = Some(trust && self.trust_device != Some(false));
    }
}

#[derive(sqlx::FromRow)]
pub(super) struct Attempt {
    pub id: SignInId,
    pub account_id: AccountId,
    pub state: State,
    pub proofs: Proofs,
    pub wishes: Wishes,
    pub password_typed_at: Option<Timestamp>,
    pub wrong_codes: i64,
    pub device_token_hash: Option<Hash>,
    pub created_at: Timestamp,
    pub expires_at: Timestamp,
    /// Where the password was given.
    #[sqlx(flatten)]
    pub from: Whereabouts,
    #[sqlx(flatten)]
    pub findings: Findings,
}

/// Fails the account's attempts that are under way.
pub(crate) async fn end_attempts(call: &Call, tx: &mut Tx, account: AccountId) -> Result<()> {
    end_attempts_of(call, tx, &[account]).await
}

pub(crate) async fn end_attempts_of(
    call: &Call,
    tx: &mut Tx,
    accounts: &[AccountId],
) -> Result<()> {
    let update = call.query(
        "UPDATE sign_ins SET state = 'failed'
         WHERE tenant_id = $1 AND state NOT IN ('done', 'failed', 'blocked') AND account_id IN ",
    );
    update.list(accounts).sql().run(tx).await.map(drop)
}

impl Attempt {
    pub fn new(call: &Call, account: &Account) -> Self {
        Self {
            id: call.core.new_id(),
            account_id: account.id,
            state: State::New,
            proofs: Proofs::default(),
            wishes: Wishes::default(),
            password_typed_at: None,
            wrong_codes: 0,
            device_token_hash: call.client.device_token.as_ref().map(Token::hash),
            created_at: call.now(),
            expires_at: call.now(),
            from: call.whereabouts(),
            findings: Findings::default(),
        }
    }

    /// The attempt in which this browser already waits for a mail: from a second tab, or from
    /// before the user pressed Back. From another address it has to be scored anew.
    pub async fn of_this_browser(
        call: &Call,
        tx: &mut Tx,
        account: &Account,
    ) -> Result<Option<Self>> {
        let Some(browser) = &call.client.browser_token else { return Ok(None) };
        call.sql(select_attempt!(
            "site_id = $3 AND account_id = $4 AND browser_hash = $5 AND ip = $6
             AND state IN ('email_code', 'approval', 'approved')"
        ))
        .bind(call.now())
        .bind(call.site.id)
        .bind(account.id)
        .bind(browser.hash())
        .bind(call.client.ip.to_string())
        .optional(tx)
        .await
    }

    /// Takes up an attempt that waits for `step`, with its account locked and admitted.
    pub async fn resume(call: &Call, token: &Token, step: Step) -> Result<(Tx, Self, Account)> {
        Self::resume_in(call, token, State::Waiting(step)).await
    }

    pub async fn resume_in(
        call: &Call,
        token: &Token,
        state: State,
    ) -> Result<(Tx, Self, Account)> {
        let account_id = Self::by_token(call, &mut call.reader(), token).await?.account_id;
        let mut tx = call.begin().await?;
        let account = account::store::lock(call, &mut tx, account_id).await?;
        // Read again: another request may have moved it on while this one waited for the lock.
        let mut attempt = Self::by_token(call, &mut tx, token).await?;
        if attempt.state != state {
            return Err(Error::AttemptOver);
        }
        if let Err(refusal) = account.admit(call.now()) {
            attempt.state = State::Failed;
            attempt.save(call, &mut tx).await?;
            return super::advance::refuse(call, tx, Some(account_id), refusal).await;
        }
        attempt.follow_device_token(call);
        Ok((tx, attempt, account))
    }

    /// The browser's token changes when another account signs in from it meanwhile.
    pub fn follow_device_token(&mut self, call: &Call) {
        if let Some(token) = &call.client.device_token {
            self.device_token_hash = Some(token.hash());
        }
    }

    pub async fn by_token(call: &Call, from: &mut Reader, token: &Token) -> Result<Self> {
        call.sql(select_attempt!("site_id = $3 AND token_hash = $4"))
            .bind(call.now())
            .bind(call.site.id)
            .bind(token.hash())
            .optional(from)
            .await?
            .ok_or(Error::AttemptOver)
    }

    pub async fn by_id(call: &Call, from: &mut Reader, id: SignInId) -> Result<Option<Self>> {
        call.sql(select_attempt!("id = $3")).bind(call.now()).bind(id).optional(from).await
    }

    /// It matches no device unless the attempt gets blocked.
    pub fn stand_in_device_token(&self, call: &Call) -> Token {
        call.core.keys.derive_token(&["stand-in device", &self.id.to_string()])
    }

    pub fn for_mail(&self) -> SignInFacts {
        SignInFacts {
            from: self.from.clone(),
            at: self.created_at,
            findings: self.findings.clone(),
        }
    }

    /// Derived, so that a second tab can be given the same token.
    pub fn token(&self, call: &Call) -> Token {
        call.core.keys.derive_token(&["sign-in", &self.id.to_string()])
    }

    pub fn tries_left(&self, call: &Call) -> u32 {
        let used = u32::try_from(self.wrong_codes).unwrap_or(u32::MAX);
        call.policy().tries.email_code.get().saturating_sub(used)
    }

    pub async fn device(&self, call: &Call, from: &mut Reader) -> Result<Option<KnownDevice>> {
        device::recognise(call, from, self.account_id, self.device_token_hash.as_ref()).await
    }

    pub async fn counter(
        &self,
        call: &Call,
        from: &mut Reader,
        account: &Account,
    ) -> Result<Counter> {
        Ok(Counter::new(
            &account.email,
            self.device(call, from).await?.and_then(KnownDevice::if_trusted),
        ))
    }

    pub async fn save(&self, call: &Call, tx: &mut Tx) -> Result<()> {
        let Findings { risk, challenge } = &self.findings;
        call.sql(
            "INSERT INTO sign_ins (tenant_id, id, state, proofs, wishes, wrong_codes,
                                   device_token_hash, expires_at, account_id, site_id, token_hash,
                                   browser_hash, ip, user_agent, place, created_at, password_typed_at,
                 risk, risk_level, challenge, through_vpn)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17,
                 $18, $19, $20, $21)
             ON CONFLICT (tenant_id, id) DO UPDATE SET state = $3, proofs = $4, wishes = $5,
                wrong_codes = $6, device_token_hash = $7, expires_at = $8, password_typed_at = $17,
                 risk = $18, risk_level = $19, challenge = $20",
        )
        .bind(self.id)
        .bind(self.state)
        .bind(self.proofs)
        .bind(&self.wishes)
        .bind(self.wrong_codes)
        .bind(&self.device_token_hash)
        .bind(self.expires_at)
        .bind(self.account_id)
        .bind(call.site.id)
        .bind(self.token(call).hash())
        .bind(call.client.browser_token.as_ref().map(Token::hash))
        .bind(&self.from.ip)
        .bind(&self.from.user_agent)
        .bind(&self.from.place)
        .bind(self.created_at)
        .bind(self.password_typed_at)
        .bind(risk)
        .bind(risk.as_ref().map(|risk| risk.level).unwrap_or_default())
        .bind(challenge)
        .bind(Flag::from(call.anonymity() == Anonymity { vpn: true, tor: false }))
        .run(tx)
        .await?;
        Ok(())
    }
}
