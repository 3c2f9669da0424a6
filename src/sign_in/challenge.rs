//! Why a sign-in was asked to prove the mailbox, in plain words.

use serde::{Deserialize, Serialize};

use super::Step;
use crate::database::json_column;
use crate::language::Language;
use crate::risk::Risk;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Challenge {
    pub step: Step,
    pub cause: Cause,
}
json_column!(Challenge);

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Cause {
    Risk,
    UnboundDevice,
    UntrustedDevice,
}

/// What stood out about a sign-in, and what came of that.
#[derive(Clone, Debug, Default, sqlx::FromRow)]
pub struct Findings {
    /// `None` for a sign-in that was never scored.
    pub risk: Option<Risk>,
    pub challenge: Option<Challenge>,
}

impl Findings {
    /// Each a sentence.
    pub fn reasons(&self, language: Language) -> Vec<String> {
        let factors = self.risk.iter().flat_map(|risk| &risk.factors);
        let mut reasons: Vec<_> = factors.map(|factor| factor.describe(language)).collect();
        if let Some(Challenge { cause, .. }) = self.challenge
            && (cause == Cause::UnboundDevice || reasons.is_empty())
        {
            reasons.insert(0, language.name_of("challenge", cause));
        }
        reasons
    }
}
