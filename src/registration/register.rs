use super::{Signup, this_browser};
use crate::account::{Name, State, store};
use crate::address::{self, Email};
use crate::audit::Action;
use crate::captcha::Purpose;
use crate::error::{Fault, Faults};
use crate::language::Language;
use crate::mail::{self, Mail};
use crate::password::Password;
use crate::policy::{Limit, Registration};
use crate::tenant::Landing;
use crate::{Call, Error, Result};

/// The registration form, as typed.
#[derive(Default)]
pub struct Form<'a> {
    pub email: &'a str,
    pub password: &'a str,
    pub name: &'a str,
    /// `None` for the site's language.
    pub language: Option<&'a str>,
    pub landing: Option<Landing>,
}

/// Returns the address in its normal form. The reply and the hashing work are the same whether
/// or not it has an account; only its mailbox learns which.
pub async fn register(call: &Call, form: Form<'_>) -> Result<Email> {
    if call.policy().registration != Registration::Open {
        return Err(Error::RegistrationClosed);
    }
    let mut faults = Faults::default();
    let email = faults.check("email", Email::parse(form.email));
    let password = faults.check("password", Password::chosen(form.password, email.as_ref()));
    let name = faults.check("name", Name::parse(form.name));
    let language = form.language.map_or(Some(call.site.language), Language::from_tag);
    let language = faults.check("language", language.ok_or(Fault::LanguageUnknown));
    let (Some(name), Some(email), Some(password), Some(language)) =
        (name, email, password, language)
    else {
        return Err(faults.into());
    };

    call.meter_per_ip(Limit::RegistrationPerIp).check(&mut call.reader()).await?;
    let call = &call.past_captcha(Purpose::Register).await?;
    call.meter_per_ip(Limit::RegistrationPerIp).take_now().await?;
    let password_hash = Some(call.core.hasher.hash(&password).await?);
    let signup = Signup {
        password_hash,
        name,
        language,
        browser: this_browser(call),
        typed_at: Some(call.now()),
        landing: form.landing,
    };
    call.core.evenly(record(call, &email, signup)).await?;
    Ok(email)
}

async fn record(call: &Call, email: &Email, signup: Signup) -> Result<()> {
    let mut tx = call.begin().await?;
    let address = address::claim(call, &mut tx, email).await?;
    let mut account = store::lock_or_insert(call, &mut tx, email, address, signup.language).await?;
    let may_mail =
        call.meter(Limit::RegistrationMailPerAddress, email.as_str()).try_take(&mut tx).await?;

    if account.state != State::Unverified {
        Action::RegistrationRepeated.about(Some(account.id)).write(call, &mut tx).await?;
        if may_mail {
            mail::enqueue(call, &mut tx, &account, Mail::AlreadyRegistered).await?;
        }
    } else if may_mail && let Some(hash) = &signup.password_hash {
        // Until a link is followed, these only serve to say "confirm first" and to resend.
        store::set_password(call, &mut tx, account.id, hash).await?;
        store::set_profile(call, &mut tx, account.id, signup.name.as_ref(), signup.language)
            .await?;
        account.language = signup.language;
        Action::Registered.about(Some(account.id)).write(call, &mut tx).await?;
        signup.mail(call, &mut tx, &account).await?;
    }
    tx.commit().await
}
