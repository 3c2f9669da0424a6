use super::{Reset, code_hash, may_reset};
use crate::account::{self, Account, State, store};
use crate::address::Email;
use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::{Reader, Tx};
use crate::error::{Fault, Faults};
use crate::id::AccountId;
use crate::language::Language;
use crate::link::Payload;
use crate::mail::{self, Mail};
use crate::password::{Password, PasswordHash, Verdict};
use crate::policy::Limit;
use crate::secret::{Hash, ShortCode, Token};
use crate::session::Holder;
use crate::{Call, Error, Result, device, guessing};

/// As typed.
pub enum ResetProof<'a> {
    Link(&'a str),
    Code { email: &'a str, code: &'a str },
}

#[derive(sqlx::FromRow)]
struct Stored {
    token_hash: Hash,
    account_id: AccountId,
    created_at: Timestamp,
    expires_at: Timestamp,
    spent_at: Option<Timestamp>,
}

impl Stored {
    fn usable_until(self, call: &Call, end: Timestamp) -> Result<Self> {
        match self.spent_at {
            Some(_) => Err(Error::ResetUsed),
            None if end <= call.now() => Err(Error::ResetExpired),
            None => Ok(self),
        }
    }
}

/// Whose link it is. Looking spends nothing.
pub async fn pending(call: &Call, token: &str) -> Result<Email> {
    Ok(by_link(call, token).await?.1.email)
}

/// Gives no session. Returns the device token to keep, if this browser has become trusted.
pub async fn reset_password(
    call: &Call,
    proof: ResetProof<'_>,
    new: &str,
) -> Result<Option<Token>> {
    let failures = call.meter_per_ip(Limit::FailedResetPerIp);
    failures.check(&mut call.reader()).await?;
    let (link, password) = match proof {
        ResetProof::Link(token) => {
            let found = by_link(call, token).await;
            if found.as_ref().is_err_and(|error| !error.is_ours()) {
                failures.take_now().await?;
            }
            let (link, account) = found?;
            (
                link,
                Password::chosen(new, Some(&account.email))
                    .map_err(|fault| fault.at("newPassword"))?,
            )
        }
        ResetProof::Code { email, code } => {
            let mut faults = Faults::default();
            let email = faults.check("email", Email::parse(email));
            let code = faults.check("code", ShortCode::parse(code));
            let password = faults.check("newPassword", Password::chosen(new, email.as_ref()));
            let (Some(email), Some(code), Some(password)) = (email, code, password) else {
                return Err(faults.into());
            };
            (call.core.evenly(by_code(call, &email, &code)).await?, password)
        }
    };
    refuse_exposed_password(call, link.account_id, &password).await?;
    let hash = call.core.hasher.hash(&password).await?;

    let mut tx = call.begin().await?;
    let account = Some(store::lock(call, &mut tx, link.account_id).await?)
        .filter(may_reset)
        .ok_or(Error::ResetInvalid)?;
    // Again under the lock: another request may have spent it while this one was hashing.
    usable_link(call, &mut tx, &link.token_hash).await?;
    account::replace_password(call, &mut tx, &account, &hash, None).await?;
    guessing::forgive(call, &mut tx, &account).await?;
    device::lift_own_block(call, &mut tx, account.id).await?;
    let device_token = trust_this_browser(call, &mut tx, &account).await?;
    Action::PasswordReset.by(account.id).write(call, &mut tx).await?;
    mail::enqueue(call, &mut tx, &account, Mail::PasswordChanged(call.whereabouts())).await?;
    tx.commit().await?;
    Ok(device_token)
}

pub fn password_is_set(language: Language) -> String {
    language.text("reset-done", &[])
}

/// A reset that was demanded is for a password that someone else knows.
async fn refuse_exposed_password(call: &Call, account: AccountId, new: &Password) -> Result<()> {
    let exposed: Option<(Option<PasswordHash>,)> = call
        .sql("SELECT password_hash FROM accounts WHERE tenant_id = $1 AND id = $2 AND must_reset_password = 1")
        .bind(account)
        .optional(&mut call.reader())
        .await?;
    match exposed {
        Some((hash,))
            if matches!(call.core.verify_password(new, hash.clone()).await?, Verdict::Right(_)) =>
        {
            Err(Fault::PasswordKnownToOthers.at("newPassword"))
        }
        _ => Ok(()),
    }
}

async fn by_link(call: &Call, token: &str) -> Result<(Stored, Account)> {
    let reader = &mut call.reader();
    let link =
        usable_link(call, reader, &Token::parse(token).ok_or(Error::ResetInvalid)?.hash()).await?;
    let account = store::get(call, reader, link.account_id).await?;
    may_reset(&account).then_some((link, account)).ok_or(Error::ResetInvalid)
}

async fn usable_link(call: &Call, from: &mut Reader, token_hash: &Hash) -> Result<Stored> {
    let link: Stored = call
        .sql(
            "SELECT token_hash, account_id, created_at, expires_at, spent_at FROM links
             WHERE tenant_id = $1 AND purpose = $2 AND token_hash = $3",
        )
        .bind(Reset::PURPOSE)
        .bind(token_hash)
        .optional(from)
        .await?
        .ok_or(Error::ResetInvalid)?;
    let end = link.expires_at;
    link.usable_until(call, end)
}

/// A wrong code uses up a try of every mail that it could have been meant for.
async fn by_code(call: &Call, email: &Email, code: &ShortCode) -> Result<Stored> {
    let meters = [
        call.meter_per_ip(Limit::FailedResetPerIp),
        call.meter(Limit::WrongResetCodePerAddress, email.as_str()),
    ];
    let mut tx = call.begin().await?;
    for meter in &meters {
        meter.hold(&mut tx).await?;
    }
    if let Some(account) = store::lock_by_email(call, &mut tx, email).await?.filter(may_reset) {
        let matching: Option<Stored> = call
            .sql(
                "SELECT token_hash, account_id, created_at, expires_at, spent_at FROM links
                 WHERE tenant_id = $1 AND account_id = $2 AND code_hash = $3 AND wrong_codes < $4
                 ORDER BY created_at DESC",
            )
            .bind(account.id)
            .bind(code_hash(call, &account, code))
            .bind(i64::from(call.policy().tries.reset_code.get()))
            .optional(&mut tx)
            .await?;
        if let Some(link) = matching {
            let end = link.expires_at.min(link.created_at + call.policy().lifetimes.reset_code.0);
            return link.usable_until(call, end);
        }
        call.sql("UPDATE links SET wrong_codes = wrong_codes + 1 WHERE tenant_id = $1 AND account_id = $2 AND purpose = $3")
            .bind(account.id)
            .bind(Reset::PURPOSE)
            .run(&mut tx)
            .await?;
    }
    for meter in &meters {
        meter.count(&mut tx).await?;
    }
    tx.commit_and_refuse(Error::ResetInvalid).await
}

/// It has proven the mailbox. With an authenticator, trust is earned by that alone.
async fn trust_this_browser(call: &Call, tx: &mut Tx, account: &Account) -> Result<Option<Token>> {
    if account.has_authenticator
        || account.must_rebind
        || account.state != State::Active
        || call.client.holder != Holder::Cookie
    {
        return Ok(None);
    }
    let token_hash = call.client.device_token.as_ref().map(Token::hash);
    let known = device::recognise(call, tx, account.id, token_hash.as_ref()).await?;
    if known.as_ref().is_some_and(|device| device.blocked) {
        return Ok(None);
    }
    let arrival =
        device::Arrival { account: account.id, known, name: None, token_hash, earns_trust: true };
    Ok(Some(device::check_in(call, tx, arrival).await?.1))
}
