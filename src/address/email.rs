use std::convert::Infallible;

use email_address::EmailAddress;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::database::text_column;
use crate::error::Fault;

const MAX_BYTES: usize = 254;
const DOMAIN_OF_ERASED_ACCOUNTS: &str = "deleted.local";

/// An address in its one normal form: trimmed, lower case, NFC, the domain in Punycode.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, utoipa::ToSchema)]
pub struct Email(String);

impl Email {
    pub fn parse(typed: &str) -> Result<Self, Fault> {
        let typed = typed.trim_matches(is_blank);
        if typed.is_empty() {
            return Err(Fault::EmailMissing);
        }
        // Normalising can shorten text, but not by this much.
        if typed.len() > 4 * MAX_BYTES {
            return Err(Fault::EmailTooLong);
        }
        let (local, domain) = typed.rsplit_once('@').ok_or(Fault::EmailMalformed)?;
        let local: String = local.to_lowercase().nfc().collect();
        if local.len() + 1 + domain.nfc().count() > MAX_BYTES {
            return Err(Fault::EmailTooLong);
        }
        let domain = idna::domain_to_ascii_strict(domain.strip_suffix('.').unwrap_or(domain))
            .map_err(|_| Fault::EmailMalformed)?;

        let email = format!("{local}@{domain}");
        // Quotes would allow several spellings of one mailbox.
        let is_plain = !local.contains(|c: char| c == '"' || c.is_control() || is_blank(c));
        if email.len() > MAX_BYTES {
            Err(Fault::EmailTooLong)
        } else if !is_plain || !domain.contains('.') || !EmailAddress::is_valid(&email) {
            Err(Fault::EmailMalformed)
        } else if domain == DOMAIN_OF_ERASED_ACCOUNTS {
            Err(Fault::EmailReserved)
        } else {
            Ok(Self(email))
        }
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// It stands in for that of an anonymised account.
    pub fn is_erased(&self) -> bool {
        self.parts().1 == DOMAIN_OF_ERASED_ACCOUNTS
    }

    /// As its owner writes it, with the domain in Unicode.
    pub fn readable(&self) -> String {
        let (local, domain) = self.parts();
        format!("{local}@{}", idna::domain_to_unicode(domain).0)
    }

    pub(crate) fn parts(&self) -> (&str, &str) {
        self.0.rsplit_once('@').unwrap_or((&self.0, ""))
    }
}

/// White space, and the invisible marks that copying from a document or a contact list adds.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

text_column!(Email, |email: &Email| email.0.clone(), |text: &str| Ok::<_, Infallible>(Email(
    text.to_owned()
)));
