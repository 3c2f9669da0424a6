use unicode_normalization::UnicodeNormalization;

use crate::error::Fault;
use crate::random::Random;

const DIGITS: usize = 6;

/// Six digits that a person types.
#[derive(Clone, PartialEq, Eq)]
pub struct ShortCode(String);

impl ShortCode {
    pub fn new(random: &dyn Random) -> Self {
        Self(random.text(b"0123456789", DIGITS))
    }

    /// Passes over whatever came along when the code was pasted: spaces, dashes, invisible marks.
    pub fn parse(typed: &str) -> Result<Self, Fault> {
        let code: String = typed.nfkc().filter(|c| c.is_alphanumeric()).collect();
        if code.len() == DIGITS && code.bytes().all(|byte| byte.is_ascii_digit()) {
            Ok(Self(code))
        } else {
            Err(Fault::CodeMalformed)
        }
    }

    pub fn expose(&self) -> &str {
        &self.0
    }
}
