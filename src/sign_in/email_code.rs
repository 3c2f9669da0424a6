//! The `email_code` step: six digits, mailed, good for one attempt only.

use super::advance::{advance, refuse};
use super::attempt::{Attempt, State};
use super::code::Answer;
use super::{Outcome, Step};
use crate::account::Account;
use crate::audit::Action;
use crate::database::Tx;
use crate::guessing::CodeGuard;
use crate::mail::{self, Mail};
use crate::policy::Limit;
use crate::secret::{Hash, ShortCode, Token};
use crate::{Call, Error, Result};

pub(super) async fn with_email_code(call: &Call, token: &Token, answer: Answer) -> Result<Outcome> {
    let (mut tx, mut attempt, account) = Attempt::resume(call, token, Step::EmailCode).await?;
    let guard = CodeGuard::for_mailed_code(call, &attempt.counter(call, &mut tx, &account).await?);
    guard.check(&mut tx).await?;

    let matches = call
        .sql(
            "DELETE FROM sign_in_codes
             WHERE tenant_id = $1 AND sign_in_id = $2 AND code_hash = $3 AND expires_at > $4",
        )
        .bind(attempt.id)
        .bind(hash(call, &attempt, &answer.code))
        .bind(call.now())
        .run(&mut tx)
        .await?;
    if !guard.record(&mut tx, &account, matches > 0).await? {
        attempt.wrong_codes += 1;
        if attempt.tries_left(call) == 0 {
            attempt.state = State::Failed;
        }
        attempt.save(call, &mut tx).await?;
        return refuse(call, tx, Some(account.id), Error::CodeInvalid).await;
    }

    attempt.proofs.mailbox = true;
    answer.apply_to(&mut attempt);
    advance(call, tx, attempt, &account).await
}

/// Mails another code and gives the step its full time again. Codes already on their way stay
/// good, and tries already used stay used.
pub async fn resend_email_code(call: &Call, token: &Token) -> Result<()> {
    let (mut tx, mut attempt, account) = Attempt::resume(call, token, Step::EmailCode).await?;
    attempt.expires_at = call.now() + call.policy().lifetimes.sign_in_step.0;
    attempt.save(call, &mut tx).await?;
    send(call, &mut tx, &attempt, &account).await?;
    Action::EmailCodeResent.about(Some(account.id)).on(attempt.id).write(call, &mut tx).await?;
    tx.commit().await
}

pub(super) async fn send(
    call: &Call,
    tx: &mut Tx,
    attempt: &Attempt,
    account: &Account,
) -> Result<()> {
    call.meter(Limit::CodeMailPerCounter, attempt.counter(call, tx, account).await?)
        .take(tx)
        .await?;
    let code = ShortCode::new(call.core.random());
    call.sql(
        "INSERT INTO sign_in_codes (tenant_id, sign_in_id, code_hash, expires_at)
         VALUES ($1, $2, $3, $4)
         ON CONFLICT (tenant_id, sign_in_id, code_hash) DO UPDATE SET expires_at = $4",
    )
    .bind(attempt.id)
    .bind(hash(call, attempt, &code))
    .bind(attempt.expires_at)
    .run(tx)
    .await?;
    let valid_for = call.policy().lifetimes.sign_in_step.0;
    let mail = Mail::SignInCode { code, valid_for, sign_in: attempt.for_mail() };
    mail::enqueue(call, tx, account, mail).await
}

fn hash(call: &Call, attempt: &Attempt, code: &ShortCode) -> Hash {
    call.core.keys.hash(&["email code", &attempt.id.to_string(), code.expose()])
}
