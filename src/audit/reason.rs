use serde::Serialize;

use crate::Result;
use crate::account::Account;
use crate::account::search::folded;
use crate::error::Fault;

const MAX_CHARACTERS: usize = 500;

/// Why an admin did something, in their own words.
#[derive(Serialize)]
pub(crate) struct Reason(String);

impl Reason {
    pub fn parse(typed: Option<&str>) -> Result<Option<Self>> {
        let text = typed.unwrap_or_default().replace(char::is_control, " ").trim().to_owned();
        if text.chars().count() > MAX_CHARACTERS {
            return Err(Fault::ReasonTooLong.at("reason"));
        }
        Ok((!text.is_empty()).then_some(Self(text)))
    }

    /// Whether it holds the account's address, or a word of its name.
    pub fn mentions(&self, account: &Account) -> bool {
        let text = folded(&self.0);
        let name = folded(account.name.as_ref().map_or("", |name| name.as_str()));
        let words = |text: &str| {
            text.split(|c: char| !c.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .map(str::to_owned)
                .collect::<Vec<_>>()
        };
        let has_address = [account.email.as_str(), &account.email.readable()]
            .iter()
            .any(|email| text.contains(email));
        has_address || words(&text).iter().any(|word| words(&name).contains(word))
    }
}
