use std::collections::BTreeSet;

use passwords::analyzer::is_common_password;
use secrecy::{ExposeSecret, SecretString};
use unicode_normalization::UnicodeNormalization;

use crate::address::Email;
use crate::error::Fault;

const MIN_CHARACTERS: usize = 10;
const MAX_CHARACTERS: usize = 256;

/// A password in NFC, so that it is the same from every keyboard.
#[derive(Clone)]
pub(crate) struct Password {
    normalised: SecretString,
    as_typed: SecretString,
}

impl Password {
    /// A password to compare. It may be older than today's rules, so they do not apply.
    pub fn typed(text: &str) -> Result<Self, Fault> {
        if text.is_empty() {
            return Err(Fault::PasswordMissing);
        }
        Ok(Self { normalised: text.nfc().collect::<String>().into(), as_typed: text.into() })
    }

    /// A password to set for the account with the address `owner`.
    pub fn chosen(text: &str, owner: Option<&Email>) -> Result<Self, Fault> {
        let text: String = text.nfc().collect();
        let lower_case = text.to_lowercase();
        let is_own_address = owner.is_some_and(|owner| {
            Email::parse(&text).as_ref() == Ok(owner) || lower_case.trim() == owner.parts().0
        });
        match text.chars().count() {
            length if length < MIN_CHARACTERS => Err(Fault::PasswordTooShort),
            length if length > MAX_CHARACTERS => Err(Fault::PasswordTooLong),
            _ if is_own_address => Err(Fault::PasswordIsEmail),
            _ if is_common_password(&text) || is_common_password(&lower_case) => {
                Err(Fault::PasswordLeaked)
            }
            _ => Self::typed(&text),
        }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.normalised.expose_secret().as_bytes()
    }

    /// Other systems hashed it as some keyboard sent it.
    pub(super) fn spellings(&self) -> BTreeSet<String> {
        let (typed, composed) = (self.as_typed.expose_secret(), self.normalised.expose_secret());
        [typed.to_owned(), composed.to_owned(), composed.nfd().collect()].into()
    }
}
