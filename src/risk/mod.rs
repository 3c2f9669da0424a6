//! How odd a sign-in is, against the account's completed ones.

mod history;
mod score;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use history::assess;

use crate::database::{json_column, text_column};
use crate::language::Language;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Factor {
    NewDevice,
    NewCountry,
    NewCity,
    ImpossibleTravel,
    Vpn,
    Tor,
    UnusualHour,
    OtherKindOfDevice,
}

impl Factor {
    pub fn describe(self, language: Language) -> String {
        language.name_of("risk", self)
    }
}

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Level {
    #[default]
    Low,
    Medium,
    High,
}
text_column!(Level);

impl Level {
    pub fn describe(self, language: Language) -> String {
        language.name_of("risk-level", self)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Risk {
    pub score: u32,
    pub level: Level,
    /// Those with the most points first.
    pub factors: Vec<Factor>,
}
json_column!(Risk);

impl Risk {
    pub(crate) fn is_new_place(&self) -> bool {
        self.factors.iter().any(|factor| matches!(factor, Factor::NewCountry | Factor::NewCity))
    }
}
