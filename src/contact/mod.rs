//! The contact form: messages from visitors, and their consent to hear more.

mod consent;
mod inbox;
#[cfg(test)]
mod tests;

pub use consent::{Answer, Consent, ConsentState, answer_consent, consent_of, consents};
pub use inbox::{ContactMessage, contact_address, delete, inbox, set_contact_address};
pub(crate) use inbox::{erase_address, knows, of_address};

use crate::account::Name;
use crate::address::{self, Email, Relation};
use crate::captcha::Purpose;
use crate::database::Tx;
use crate::error::{Fault, Faults};
use crate::id::ContactId;
use crate::language::Language;
use crate::mail::{self, Mail, Recipient};
use crate::policy::Limit;
use crate::{Call, Error, Result};

const LONGEST_MESSAGE: usize = 10_000;

/// The contact form, as typed.
pub struct Form<'a> {
    pub name: &'a str,
    pub email: &'a str,
    pub message: &'a str,
    /// Starts a double opt-in.
    pub consent: bool,
    pub language: Language,
}

pub async fn send(call: &Call, form: Form<'_>) -> Result<()> {
    if !call.policy().contact_form {
        return Err(Error::NotFound);
    }
    let mut faults = Faults::default();
    let name = faults.check("name", Name::required(form.name));
    let email = faults.check("email", Email::parse(form.email));
    let message = faults.check("message", read_message(form.message));
    let (Some(name), Some(email), Some(message)) = (name, email, message) else {
        return Err(faults.into());
    };
    call.meter_per_ip(Limit::ContactPerIp).check(&mut call.reader()).await?;
    let call = &call.past_captcha(Purpose::Contact).await?;

    let mut tx = call.begin().await?;
    call.meter_per_ip(Limit::ContactPerIp).take(&mut tx).await?;
    // Before any address, so that two senders who are each other's contact cannot wait in a circle.
    tx.lock(format!("contact {}", call.tenant())).await?;
    let address = address::claim(call, &mut tx, &email).await?;
    call.meter(Limit::ContactPerAddress, email.as_str()).take(&mut tx).await?;
    let id: ContactId = call.core.new_id();
    call.sql("INSERT INTO contact_messages (tenant_id, id, site_id, name, message, created_at) VALUES ($1, $2, $3, $4, $5, $6)")
        .bind(id).bind(call.site.id).bind(&name).bind(&message).bind(call.now())
        .run(&mut tx).await?;
    address::relate(call, &mut tx, address, Relation::ContactRequest, id).await?;

    // Anyone can type any address, so it is sent neither the name nor the text.
    let visitor = || Recipient::stranger(address, &email, form.language);
    mail::enqueue_to(call, &mut tx, visitor(), Mail::ContactConfirmation).await?;
    if form.consent {
        consent::request(call, &mut tx, visitor()).await?;
    }
    if let Some((home, to)) = whom_to_tell(call, &mut tx).await? {
        let url = format!("{}/admin/inbox?tenant={}", home.site.url, call.tenant());
        let notification = Mail::ContactNotification { name, email, message, url };
        mail::enqueue_about(&home, &mut tx, to, Some(id.to_string()), notification).await?;
    }
    tx.commit().await
}

/// What to tell the visitor.
pub fn thanks(language: Language) -> String {
    language.text("contact-thanks", &[])
}

fn read_message(typed: &str) -> Result<String, Fault> {
    match crate::edit::paragraphs(typed)? {
        text if text.is_empty() => Err(Fault::Missing),
        text if text.chars().count() > LONGEST_MESSAGE => Err(Fault::TextTooLong),
        text => Ok(text),
    }
}

/// The tenant's contact address, else its first admin, with the call at which they are known.
async fn whom_to_tell(call: &Call, tx: &mut Tx) -> Result<Option<(Call, Recipient)>> {
    if let Some(email) = inbox::stored_address(call, tx).await? {
        let address = address::claim(call, tx, &email).await?;
        return Ok(Some((call.clone(), Recipient::stranger(address, &email, call.site.language))));
    }
    let (home, admins) = mail::admins(call, tx).await?;
    Ok(admins.first().map(|admin| (home, Recipient::holder(admin))))
}
