//! A sign-in attempt as it is stored between steps.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Proofs, Step};
use crate::account::{self, Account, Name};
use crate::address::Email;
use crate::clock::Timestamp;
use crate::database::{Reader, Tx, json_column, text_column};
use crate::device::{self, KnownDevice};
use crate::guessing::{CodeGuard, Counter};
use crate::id::{AccountId, SignInId};
use crate::secret::{Hash, Token};
use crate::{Call, Error, Result};

macro_rules! select_attempt {
    ($condition:literal) => {
        concat!(
            "SELECT id, account_id, state, proofs, wishes, wrong_codes, device_token_hash, expires_at,
                    password_typed_at
             FROM sign_ins WHERE tenant_id = $1 AND site_id = $2 AND expires_at > $3 AND ",
            $condition
        )
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// Not stored: an attempt leaves this state in the transaction that begins it.
    New,
    Waiting(Step),
    Done,
    Failed,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::New => f.write_str("new"),
            Self::Waiting(step) => step.fmt(f),
            Self::Done => f.write_str("done"),
            Self::Failed => f.write_str("failed"),
        }
    }
}

impl FromStr for State {
    type Err = strum::ParseError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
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
    pub expires_at: Timestamp,
}

/// What a step's page shows.
pub struct Waiting {
    pub step: Step,
    pub email: Email,
    /// For a mailed code.
    pub tries_left: u32,
    pub needs_captcha: bool,
    /// The set-up replaces an authenticator that was lost.
    pub is_replacing: bool,
}

/// The step that the attempt with this token waits for; `None` if it has ended in a session.
pub async fn waiting(call: &Call, token: &Token) -> Result<Option<Waiting>> {
    let reader = &mut call.reader();
    let attempt = Attempt::by_token(call, reader, token).await?;
    let step = match attempt.state {
        State::Waiting(step) => step,
        State::Done => return Ok(None),
        State::New | State::Failed => return Err(Error::AttemptOver),
    };
    let account = account::store::get(call, reader, attempt.account_id).await?;
    account.admit(call.now())?;
    let needs_captcha = if step == Step::Totp {
        let counter = attempt.counter(call, reader, &account).await?;
        CodeGuard::for_authenticator(call, &counter).needs_captcha(reader).await?
    } else {
        false
    };
    Ok(Some(Waiting {
        step,
        tries_left: attempt.tries_left(call),
        needs_captcha,
        is_replacing: account.has_authenticator,
        email: account.email,
    }))
}

/// Fails the account's attempts that are under way.
pub(crate) async fn end_attempts(call: &Call, tx: &mut Tx, account: AccountId) -> Result<()> {
    let update = call.sql("UPDATE sign_ins SET state = $3 WHERE tenant_id = $1 AND account_id = $2 AND state NOT IN ($3, $4)");
    update.bind(account).bind(State::Failed).bind(State::Done).run(tx).await.map(drop)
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
            expires_at: call.now(),
        }
    }

    /// The attempt in which this browser already waits for a mail: from a second tab, or from
    /// before the user pressed Back.
    pub async fn of_this_browser(
        call: &Call,
        tx: &mut Tx,
        account: &Account,
    ) -> Result<Option<Self>> {
        let Some(browser) = &call.client.browser_token else { return Ok(None) };
        call.sql(select_attempt!("account_id = $4 AND browser_hash = $5 AND state IN ($6, $7)"))
            .bind(call.site.id)
            .bind(call.now())
            .bind(account.id)
            .bind(browser.hash())
            .bind(State::Waiting(Step::EmailCode))
            .bind(State::Waiting(Step::Approval))
            .optional(tx)
            .await
    }

    /// Takes up an attempt that waits for `step`, with its account locked and admitted.
    pub async fn resume(call: &Call, token: &Token, step: Step) -> Result<(Tx, Self, Account)> {
        let account_id = Self::by_token(call, &mut call.reader(), token).await?.account_id;
        let mut tx = call.begin().await?;
        let account = account::store::lock(call, &mut tx, account_id).await?;
        // Read again: another request may have moved it on while this one waited for the lock.
        let mut attempt = Self::by_token(call, &mut tx, token).await?;
        if attempt.state != State::Waiting(step) {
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
        call.sql(select_attempt!("token_hash = $4"))
            .bind(call.site.id)
            .bind(call.now())
            .bind(token.hash())
            .optional(from)
            .await?
            .ok_or(Error::AttemptOver)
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
        let whereabouts = call.whereabouts();
        call.sql(
            "INSERT INTO sign_ins (tenant_id, id, state, proofs, wishes, wrong_codes,
                                   device_token_hash, expires_at, account_id, site_id, token_hash,
                                   browser_hash, ip, user_agent, place, created_at, password_typed_at)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17)
             ON CONFLICT (tenant_id, id) DO UPDATE SET state = $3, proofs = $4, wishes = $5,
                wrong_codes = $6, device_token_hash = $7, expires_at = $8, password_typed_at = $17",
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
        .bind(whereabouts.ip)
        .bind(whereabouts.user_agent)
        .bind(whereabouts.place).bind(call.now()).bind(self.password_typed_at)
        .run(tx)
        .await?;
        Ok(())
    }
}
