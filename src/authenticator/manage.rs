//! What a signed-in user does with their authenticator.

use super::{BackupCodes, Enrolment, backup_codes, setup};
use crate::account::{self, Account};
use crate::audit::Action;
use crate::database::Tx;
use crate::guessing::{CodeGuard, Counter};
use crate::mail::{self, Mail};
use crate::policy::Limit;
use crate::secret::ShortCode;
use crate::session::{self, Session};
use crate::sign_in::Proofs;
use crate::{Call, Error, Result, device};

pub async fn begin_setup(call: &Call, session: &Session) -> Result<Enrolment> {
    let (mut tx, account) = ready_for_setup(call, session).await?;
    let enrolment = setup::draft(call, &mut tx, &account, &session.id.to_string()).await?;
    tx.commit().await?;
    Ok(enrolment)
}

pub async fn finish_setup(call: &Call, session: &Session, code: &str) -> Result<BackupCodes> {
    let code = ShortCode::parse(code).map_err(|fault| fault.at("code"))?;
    let (mut tx, account) = ready_for_setup(call, session).await?;
    let codes =
        setup::confirm_draft(call, &mut tx, &account, &session.id.to_string(), &code).await?;
    session::note_proofs(call, &mut tx, session, Proofs { authenticator: true, ..session.proofs })
        .await?;
    tx.commit().await?;
    Ok(codes)
}

pub async fn turn_off(call: &Call, session: &Session, password: &str, code: &str) -> Result<()> {
    let code = ShortCode::parse(code).map_err(|fault| fault.at("code"))?;
    account::reauthenticate(call, session, password).await?;
    let (mut tx, account) =
        past_code(call, session, &code, Limit::AuthenticatorOffPerAccount).await?;
    setup::remove(call, &mut tx, &account).await?;
    Action::AuthenticatorOff.by(account.id).write(call, &mut tx).await?;
    mail::enqueue(call, &mut tx, &account, Mail::AuthenticatorOff(call.whereabouts())).await?;
    tx.commit().await
}

pub async fn renew_backup_codes(call: &Call, session: &Session, code: &str) -> Result<BackupCodes> {
    let code = ShortCode::parse(code).map_err(|fault| fault.at("code"))?;
    let (mut tx, account) = past_code(call, session, &code, Limit::BackupCodesPerAccount).await?;
    let codes = backup_codes::replace(call, &mut tx, &account).await?;
    Action::BackupCodesRenewed.by(account.id).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok(codes)
}

async fn ready_for_setup(call: &Call, session: &Session) -> Result<(Tx, Account)> {
    let (mut tx, account) = session.begin(call).await?;
    if account.has_authenticator {
        return Err(Error::AuthenticatorExists);
    }
    // Otherwise a stolen password alone would lead to admin rights.
    let only_password = !session.proofs.go_beyond_the_password()
        && !device::is_trusted(call, &mut tx, session.device_id).await?;
    if account.must_have_authenticator() && only_password {
        return Err(Error::SetupNeedsSignIn);
    }
    session.require_fresh_password(call)?;
    Ok((tx, account))
}

/// Begins a change that takes a current code, and counts it against `limit`.
async fn past_code(
    call: &Call,
    session: &Session,
    code: &ShortCode,
    limit: Limit,
) -> Result<(Tx, Account)> {
    let (mut tx, account) = session.begin(call).await?;
    let trusted = device::is_trusted(call, &mut tx, session.device_id).await?;
    let guard = CodeGuard::for_authenticator(
        call,
        &Counter::new(&account.email, trusted.then_some(session.device_id)),
    );
    guard.check(&mut tx).await?;
    let changes = call.meter(limit, account.id);
    changes.hold(&mut tx).await?;
    let is_right = setup::spend_code(call, &mut tx, &account, code).await?;
    if !guard.record(&mut tx, &account, is_right).await? {
        call.core.metrics.totp_failure.inc();
        Action::ConfirmationFailed
            .by(account.id)
            .detail("factor", "authenticator")
            .write(call, &mut tx)
            .await?;
        return tx.commit_and_refuse(Error::CodeInvalid).await;
    }
    changes.count(&mut tx).await?;
    Ok((tx, account))
}
