//! A rendered mail, and its form on the wire.

use std::str::FromStr;
use std::time::SystemTime;

use lettre::Address;
use lettre::message::header::{HeaderName, HeaderValue};
use lettre::message::{Mailbox, MultiPart};
use serde::{Deserialize, Serialize};
use time::OffsetDateTime;

use super::render::Content;
use crate::Core;
use crate::address::Email;
use crate::clock::Timestamp;
use crate::id::{MailId, SiteId};
use crate::tenant::{Site, SiteUrl};

#[derive(Clone, Debug)]
pub struct Sender {
    pub(super) name: Option<String>,
    pub(super) address: Address,
}

impl Sender {
    /// `no-reply@` the site's host, for when no sender is set.
    pub fn no_reply(url: &SiteUrl) -> Option<Self> {
        let domain = url.as_url().domain().unwrap_or("localhost");
        Address::new("no-reply", domain).ok().map(|address| Self { name: None, address })
    }

    pub fn named(self, name: Option<String>) -> Self {
        Self { name: name.or(self.name), ..self }
    }

    pub(super) fn for_site(&self, site: &Site) -> Self {
        let own_address = site.sender_email.as_ref().and_then(|email| email.as_str().parse().ok());
        let name = site.sender_name.as_ref().or(self.name.as_ref()).unwrap_or(&site.name);
        Self {
            name: Some(one_line(name)),
            address: own_address.unwrap_or_else(|| self.address.clone()),
        }
    }
}

/// Reads `name@example.com` or `Name <name@example.com>`.
impl FromStr for Sender {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "must be like login@example.com or Name <login@example.com>";
        let Mailbox { name, email } = text.parse().map_err(|_| EXPECTED)?;
        let domain = idna::domain_to_ascii(email.domain()).map_err(|_| EXPECTED)?;
        Ok(Self { name, address: Address::new(email.user(), domain).map_err(|_| EXPECTED)? })
    }
}

impl std::fmt::Display for Sender {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.address.fmt(f)
    }
}

/// Id and date are fixed here, so that they are the same on every try. The sender is not: mending
/// it must also mend the mail that is waiting.
#[derive(Serialize, Deserialize)]
pub(super) struct Message {
    pub message_id: String,
    pub site: SiteId,
    pub date: Timestamp,
    pub to: Email,
    #[serde(default)]
    pub reply_to: Option<Email>,
    pub content: Content,
}

impl Message {
    pub fn new(
        core: &Core,
        id: MailId,
        site: &Site,
        date: Timestamp,
        to: Email,
        content: Content,
    ) -> Self {
        let message_id = format!("<{id}@{}>", core.mailer.sender.for_site(site).address.domain());
        Self { message_id, site: site.id, date, to, reply_to: None, content }
    }

    pub fn to_mime(&self, from: Sender) -> Result<lettre::Message, String> {
        let to: Address = self.to.as_str().parse().map_err(|error| format!("{error}"))?;
        let Content { subject, plain, html } = self.content.clone();
        // Keeps out-of-office replies away.
        let automatic = HeaderName::new_from_ascii_str("Auto-Submitted");
        let mut builder = lettre::Message::builder();
        // A visitor's address that cannot stand in a header is still in the text.
        let reply_to = self.reply_to.as_ref().filter(|email| email.as_str().is_ascii());
        if let Some(address) = reply_to.and_then(|email| email.as_str().parse::<Address>().ok()) {
            builder = builder.reply_to(address.into());
        }
        builder
            .message_id(Some(self.message_id.clone()))
            .date(SystemTime::from(OffsetDateTime::from(self.date)))
            .from(Mailbox::new(from.name, from.address))
            .to(to.into())
            .subject(one_line(&subject))
            .raw_header(HeaderValue::new(automatic, "auto-generated".to_owned()))
            .multipart(MultiPart::alternative_plain_html(plain, html))
            .map_err(|error| error.to_string())
    }
}

pub(super) fn content_context(id: MailId) -> String {
    format!("mail content {id}")
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ").trim().to_owned()
}
