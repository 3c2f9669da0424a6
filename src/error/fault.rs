//! What is wrong with a typed value, and at which field.

use serde::{Deserialize, Serialize};

use super::{Error, Result};
use crate::language::Language;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldFault {
    pub field: String,
    pub fault: Fault,
}

/// What is wrong with one typed value.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, strum::EnumIter,
)]
#[strum(serialize_all = "kebab-case", prefix = "fault-")]
pub enum Fault {
    Missing,
    WrongType,
    NotAChoice,
    EmailMissing,
    EmailMalformed,
    EmailTooLong,
    EmailReserved,
    PasswordMissing,
    PasswordTooShort,
    PasswordTooLong,
    PasswordLeaked,
    PasswordIsEmail,
    PasswordKnownToOthers,
    PasswordNotTheChosenOne,
    NameTooLong,
    NameMalformed,
    LanguageUnknown,
    CodeMalformed,
    BackupCodeMalformed,
    EmailTaken,
    EmailUnchanged,
    NoSuchAccount,
    ReasonTooLong,
    TooMany,
    DateMalformed,
    SpanMalformed,
    SessionTooLong,
    NumberMalformed,
    RatesMalformed,
    ThresholdsReversed,
    AmountMalformed,
    KeyMalformed,
    KeyUsedOtherwise,
    EntitlementNameMalformed,
    GrantMalformed,
    GrantOfOtherKind,
    ColourMalformed,
    OriginMalformed,
    UrlMalformed,
    UrlTaken,
    UrlUnderOtherDomain,
    DomainMalformed,
    DomainElsewhere,
    DomainCoversOther,
    FromSettings,
    NotAnImage,
    FileEmpty,
    FileNotText,
    FileNotAList,
    FileWithoutHeader,
    RowWithoutEmail,
    RowRepeatsEmail,
    RowOfOtherLength,
    RowAboveHeader,
    RowWithOpenQuote,
    SpanTooShort,
    RowNotJson,
    RestNotJson,
    CellUnreadable,
    ColumnsDisagree,
    NotYesOrNo,
    HashUnknown,
    HashTooCostly,
    SecretMalformed,
    RoleUnknown,
    RoleBeyondReach,
    TextMalformed,
    TextTooLong,
    KeyNameMalformed,
    NothingToRetry,
}

impl Fault {
    pub fn message(self, language: Language) -> String {
        language.text(self.into(), &[])
    }

    pub fn at(self, field: &str) -> Error {
        Error::Invalid(vec![FieldFault { field: field.to_owned(), fault: self }])
    }
}

/// Gathers the faults of a whole form, so that the user sees all of them at once.
#[derive(Default)]
pub(crate) struct Faults(Vec<FieldFault>);

impl Faults {
    pub fn into_result(self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(self.into()) }
    }

    pub fn check<T>(&mut self, field: &str, value: Result<T, Fault>) -> Option<T> {
        value.map_err(|fault| self.0.push(FieldFault { field: field.to_owned(), fault })).ok()
    }
}

impl From<Faults> for Error {
    fn from(faults: Faults) -> Self {
        Self::Invalid(faults.0)
    }
}
