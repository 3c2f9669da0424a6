//! What records that admins edit have in common.

use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;

use crate::calendar::Moment;
use crate::error::Fault;
use crate::id::AccountId;
use crate::{Error, Result};

/// Who made and changed a record, and when. Nobody stands for the server itself.
#[derive(Clone, Debug, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct Edited {
    /// Send it with a change, to be refused if someone else was quicker.
    pub version: i64,
    pub created_at: Moment,
    pub created_by: Option<AccountId>,
    pub updated_at: Moment,
    pub updated_by: Option<AccountId>,
}

pub(crate) fn check_version(stored: i64, seen: Option<i64>) -> Result<()> {
    seen.is_none_or(|seen| seen == stored).then_some(()).ok_or(Error::VersionConflict)
}

/// Reads `null` as blank, which clears a value, where leaving the field out keeps it.
pub(crate) fn clearable<'de, D: Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    Ok(Some(Option::deserialize(from)?.unwrap_or_default()))
}

/// The value after a change: the same if nothing was typed, and none if a blank was.
pub(crate) fn changed<T>(
    before: Option<T>,
    typed: &Option<String>,
    field: &str,
    read: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<Option<T>> {
    match typed.as_deref().map(str::trim) {
        None => Ok(before),
        Some("") => Ok(None),
        Some(text) => read(text).map(Some).map_err(|fault| fault.at(field)),
    }
}

/// Like [`changed`], for a value that must be there.
pub(crate) fn replaced<T>(
    before: T,
    typed: &Option<String>,
    field: &str,
    read: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T> {
    changed(Some(before), typed, field, read)?.ok_or_else(|| Fault::Missing.at(field))
}

pub(crate) fn choice<T: std::str::FromStr>(text: &str) -> Result<T, Fault> {
    text.parse().map_err(|_| Fault::NotAChoice)
}

/// Text of several lines: trimmed, with one kind of line break.
pub(crate) fn paragraphs(typed: &str) -> Result<String, Fault> {
    let text = typed.trim().replace("\r\n", "\n").replace('\r', "\n");
    let is_clean = !text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t'));
    is_clean.then_some(text).ok_or(Fault::TextMalformed)
}
