//! Importing accounts from other systems' files, and exporting them.

mod decode;
mod export;
mod import;
mod insert;
mod records;
mod row;
#[cfg(test)]
mod tests;
mod upload;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use export::export;
pub use import::{Import, Progress, import};
pub use upload::{UPLOAD_LIMIT_KIB, Upload, begin_import, keep, upload};

use crate::error::Fault;
use crate::language::Language;

/// How many refused rows and imported accounts a report names.
const MOST_NAMED: usize = 100;
const MOST_SHOWN: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub imported: u64,
    /// They had an account already, which stays as it is.
    pub existing: u64,
    pub refused: u64,
    /// The first of them.
    pub refusals: Vec<Refusal>,
    /// The first that are imported, as they were understood.
    pub samples: Vec<Sample>,
    /// How many rows each applies to.
    pub notes: BTreeMap<Note, u64>,
    pub ignored_columns: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    /// The line of the file, or the place in a JSON array.
    pub row: u64,
    pub column: Option<String>,
    pub fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub email: String,
    pub name: Option<String>,
    pub state: crate::account::State,
    pub roles: Vec<String>,
    pub plan: String,
    pub valid_until: Option<String>,
}

/// What was imported, but perhaps not as expected.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumIter,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Note {
    Windows1252,
    NoPassword,
    OtherLanguage,
    WithRole,
    BackupCodesLost,
}

impl Note {
    pub fn describe(self, count: u64, language: Language) -> String {
        language.text(&format!("import-note-{self}").replace('_', "-"), &[("count", count.into())])
    }
}

impl Refusal {
    pub fn describe(&self, language: Language) -> String {
        let column = self.column.as_ref().map(|column| format!(", {column}")).unwrap_or_default();
        format!(
            "{} {}{column}: {}",
            language.text("import-row", &[]),
            self.row,
            self.fault.message(language)
        )
    }
}
