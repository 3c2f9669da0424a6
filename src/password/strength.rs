//! A live estimate for someone who is choosing a password. It advises; only the rules refuse.

use super::Password;
use crate::error::Fault;
use crate::language::Language;
use crate::{Call, Result};

/// The estimate's cost grows steeply with length, and its verdict no longer changes.
const CHARACTERS_LOOKED_AT: usize = 40;

#[derive(Debug, PartialEq, Eq)]
pub enum Strength {
    Refused(Fault),
    Weak,
    Fair,
    Strong,
}

pub async fn strength(call: &Call, typed: &str) -> Result<Strength> {
    if let Err(fault) = Password::chosen(typed, None) {
        return Ok(Strength::Refused(fault));
    }
    let start: String = typed.chars().take(CHARACTERS_LOOKED_AT).collect();
    let site = call.site.name.clone();
    let score =
        call.core.estimator.run(move || Ok(zxcvbn::zxcvbn(&start, &[&site]).score())).await?;
    Ok(match u8::from(score) {
        ..=2 => Strength::Weak,
        3 => Strength::Fair,
        _ => Strength::Strong,
    })
}

impl Strength {
    /// From 0, for one that is still too short, to 4.
    pub fn level(&self) -> u8 {
        match self {
            Self::Refused(Fault::PasswordTooShort) => 0,
            Self::Refused(_) => 1,
            Self::Weak => 2,
            Self::Fair => 3,
            Self::Strong => 4,
        }
    }

    pub fn message(&self, language: Language) -> String {
        match self {
            Self::Refused(fault) => fault.message(language),
            Self::Weak => language.text("strength-weak", &[]),
            Self::Fair => language.text("strength-fair", &[]),
            Self::Strong => language.text("strength-strong", &[]),
        }
    }
}
