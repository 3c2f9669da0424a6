use super::Outcome;
use super::advance::{advance, refuse};
use super::attempt::Attempt;
use crate::account::Account;
use crate::account::store::{self, WithPassword};
use crate::address::Email;
use crate::audit::Action;
use crate::captcha::Purpose;
use crate::database::Reader;
use crate::device::{self, KnownDevice};
use crate::error::Faults;
use crate::geo::Anonymity;
use crate::guessing::{Counter, PasswordGuard};
use crate::password::{Password, Verdict};
use crate::policy::Limit;
use crate::secret::Token;
use crate::{Call, Error, Result, registration};

/// The sign-in form, as typed.
pub struct Credentials<'a> {
    pub email: &'a str,
    pub password: &'a str,
    pub stay_signed_in: bool,
}

/// Begins a sign-in. Until the password is right, known and unknown addresses get the same
/// reply for the same work.
pub async fn with_password(call: &Call, typed: Credentials<'_>) -> Result<Outcome> {
    let mut faults = Faults::default();
    let email = faults.check("email", Email::parse(typed.email));
    let password = faults.check("password", Password::typed(typed.password));
    let (Some(email), Some(password)) = (email, password) else { return Err(faults.into()) };
    call.core.hasher.pool.check_room()?;

    let reader = &mut call.reader();
    let (compared, stored_hash) = match store::by_email(call, reader, &email).await? {
        Some(WithPassword { account, password_hash }) => (Some(account), password_hash),
        None => (None, None),
    };
    let counter = counter(call, reader, &email, compared.as_ref()).await?;
    let guard = PasswordGuard::new(call, &counter);
    guard.check(reader).await?;
    call.meter_per_ip(Limit::SignInPerIp).take_now().await?;
    let needs_captcha = guard.needs_captcha(reader).await?;
    let call = &if needs_captcha { call.past_captcha(Purpose::Login).await? } else { call.clone() };
    // Anew, since an outage of the captcha changes the limits.
    let guard = PasswordGuard::new(call, &counter);
    let verdict = call.core.verify_password(&password, stored_hash.clone()).await?;

    let mut tx = call.begin().await?;
    guard.hold(&mut tx).await?;
    // Parallel guesses may have crossed the threshold meanwhile.
    if !needs_captcha && guard.needs_captcha(&mut tx).await? {
        return Err(Error::CaptchaRequired);
    }
    let proven = match (&compared, verdict) {
        (Some(compared), Verdict::Right(renewed_hash)) => {
            let account = store::lock(call, &mut tx, compared.id).await?;
            // The password may have changed while it was being hashed.
            let unchanged = account.password_generation == compared.password_generation;
            unchanged.then_some((account, renewed_hash))
        }
        _ => None,
    };
    let Some((account, renewed_hash)) = proven else {
        // Anew, since it may have been erased while the password was being hashed.
        let compared = store::by_email(call, &mut tx, &email).await?.map(|found| found.account);
        guard.wrong(&mut tx, compared.as_ref()).await?;
        let account = compared.map(|account| account.id);
        return refuse(call, tx, account, Error::InvalidCredentials).await;
    };

    guard.right(&mut tx).await?;
    if let Err(refusal) = account.admit(call.now()) {
        if let (Error::EmailUnverified, Some(hash)) = (&refusal, stored_hash) {
            registration::remind(call, &mut tx, &account, hash).await?;
        }
        return refuse(call, tx, Some(account.id), refusal).await;
    }
    if let Some(hash) = renewed_hash {
        store::replace_hash(call, &mut tx, account.id, &hash).await?;
        Action::PasswordRehashed.by(account.id).write(call, &mut tx).await?;
    }

    let open = Attempt::of_this_browser(call, &mut tx, &account).await?;
    let mut attempt = open.unwrap_or_else(|| Attempt::new(call, &account));
    attempt.follow_device_token(call);
    attempt.password_typed_at = Some(call.now());
    attempt.wishes.stay_signed_in = typed.stay_signed_in;
    advance(call, tx, attempt, &account).await
}

/// Whether the sign-in form should show a captcha. `typed` is the address last tried, if any.
pub async fn needs_captcha(call: &Call, typed: &str) -> Result<bool> {
    if call.captcha_site_key().is_none() {
        return Ok(false);
    }
    let reader = &mut call.reader();
    match Email::parse(typed) {
        Ok(email) => {
            let account = store::by_email(call, reader, &email).await?.map(|found| found.account);
            PasswordGuard::new(call, &counter(call, reader, &email, account.as_ref()).await?)
                .needs_captcha(reader)
                .await
        }
        _ if call.anonymity() != Anonymity::default() => Ok(true),
        _ => Ok(call.meter_per_ip(Limit::FailedSignInPerIp).used(reader).await?
            >= call.policy().guessing.captcha_after),
    }
}

async fn counter(
    call: &Call,
    from: &mut Reader,
    email: &Email,
    account: Option<&Account>,
) -> Result<Counter> {
    // An unknown address asks for a made-up account's device, to take the same time.
    let id = account.map_or_else(|| call.core.new_id(), |account| account.id);
    let token_hash = call.client.device_token.as_ref().map(Token::hash);
    let device = device::recognise(call, from, id, token_hash.as_ref()).await?;
    Ok(Counter::new(email, device.and_then(KnownDevice::if_trusted)))
}
