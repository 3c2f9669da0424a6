use std::convert::Infallible;

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::database::text_column;
use crate::error::Fault;

const MAX_CHARACTERS: usize = 200;

/// One line of a user's own text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Name(String);

impl Name {
    /// `None` for blank text: a name is optional.
    pub fn parse(typed: &str) -> Result<Option<Self>, Fault> {
        let name: String = typed.trim().nfc().collect();
        // The range holds the line and paragraph separators and the overrides of text direction.
        if name.contains(|c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}')) {
            Err(Fault::NameMalformed)
        } else if name.chars().count() > MAX_CHARACTERS {
            Err(Fault::NameTooLong)
        } else {
            Ok((!name.is_empty()).then_some(Self(name)))
        }
    }

    pub fn required(typed: &str) -> Result<Self, Fault> {
        Self::parse(typed)?.ok_or(Fault::Missing)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

text_column!(Name, |name: &Name| name.0.clone(), |text: &str| Ok::<_, Infallible>(Name(
    text.to_owned()
)));
