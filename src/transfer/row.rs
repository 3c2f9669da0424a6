//! From a record's cells to the account that they describe.

use std::collections::HashMap;

use super::Note;
use crate::access::Staff;
use crate::account::{Grants, Name, State};
use crate::address::Email;
use crate::authenticator::Portable;
use crate::clock::Timestamp;
use crate::edit::choice;
use crate::error::Fault;
use crate::id::AccountId;
use crate::language::Language;
use crate::password::PasswordHash;
use crate::plan::{Plan, Subscription};
use crate::{Error, Result};

/// What other systems call an account that holds nothing.
const PLAIN_ROLES: [&str; 5] = ["user", "authenticated", "subscriber", "customer", "member"];

#[derive(Clone, Copy, PartialEq, Eq, Hash, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub(super) enum Column {
    #[strum(
        serialize = "email",
        serialize = "useremail",
        serialize = "mail",
        serialize = "emailaddress",
        serialize = "emailadresse"
    )]
    Email,
    Name,
    DisplayName,
    FirstName,
    LastName,
    #[strum(
        serialize = "passwordhash",
        serialize = "userpass",
        serialize = "encryptedpassword",
        serialize = "pinhash"
    )]
    PasswordHash,
    Password,
    EmailVerified,
    EmailConfirmedAt,
    #[strum(serialize = "language", serialize = "locale")]
    Language,
    #[strum(serialize = "role", serialize = "roles")]
    Role,
    Plan,
    ValidUntil,
    #[strum(serialize = "active", serialize = "isactive")]
    Active,
    TotpSecret,
    /// What only an export holds.
    Pforte,
}

impl Column {
    pub fn named(heading: &str) -> Option<Self> {
        heading.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "").parse().ok()
    }
}

/// The part of an export that has no counterpart in other systems.
#[derive(serde::Serialize, serde::Deserialize, sqlx::FromRow)]
pub(super) struct Extras {
    pub id: AccountId,
    pub state: State,
    pub created_at: Timestamp,
    pub last_sign_in_at: Option<Timestamp>,
    pub delete_at: Option<Timestamp>,
    #[sqlx(try_from = "crate::database::Flag")]
    pub email_codes: bool,
    #[sqlx(try_from = "crate::database::Flag")]
    pub must_reset_password: bool,
    pub session_seconds: Option<i64>,
    pub subscription: Subscription,
    /// So that a move does not give a capped account its month again.
    pub month: Timestamp,
    pub spent_in_month: Option<crate::usage::Money>,
    #[sqlx(skip)]
    pub permissions: Vec<String>,
    #[sqlx(skip)]
    pub backup_codes: Option<serde_json::Value>,
}

pub(super) struct Row {
    pub email: Email,
    pub name: Option<Name>,
    pub language: Language,
    pub password_hash: Option<PasswordHash>,
    pub verified: bool,
    pub grants: Grants,
    pub plan: Plan,
    pub valid_until: Option<Timestamp>,
    pub authenticator: Option<Portable>,
    pub extras: Extras,
    pub notes: Vec<Note>,
}

/// Heading and value. A value that a database's export uses for "none" is empty.
struct Cells<'a>(HashMap<Column, (&'a str, &'a str)>);

impl<'a> Cells<'a> {
    fn new(cells: &'a [(String, String)]) -> Result<Self> {
        let mut known = HashMap::new();
        for (heading, value) in cells {
            let Some(column) = Column::named(heading) else { continue };
            let value = match value.trim() {
                // Where the column is a time, no time means not verified.
                "NULL" | "\\N" | "null" if column == Column::EmailVerified => "false",
                "NULL" | "\\N" => "",
                "null"
                    if !matches!(
                        column,
                        Column::Name | Column::DisplayName | Column::FirstName | Column::LastName
                    ) =>
                {
                    ""
                }
                value => value,
            };
            match known.insert(column, (heading.trim(), value)) {
                _ if value.contains(char::REPLACEMENT_CHARACTER) => {
                    return Err(Fault::CellUnreadable.at(heading));
                }
                Some(earlier) if value.is_empty() => drop(known.insert(column, earlier)),
                Some((_, earlier)) if !earlier.is_empty() && earlier != value => {
                    return Err(Fault::ColumnsDisagree.at(heading));
                }
                _ => {}
            }
        }
        Ok(Self(known))
    }

    fn text(&self, column: Column) -> Option<&'a str> {
        self.0.get(&column).map(|(_, value)| *value).filter(|value| !value.is_empty())
    }

    fn refuse(&self, column: Column, fault: Fault) -> Error {
        fault.at(self.0.get(&column).map_or("", |(heading, _)| heading))
    }

    fn read<T>(
        &self,
        column: Column,
        read: impl FnOnce(&str) -> Result<T, Fault>,
    ) -> Result<Option<T>> {
        self.text(column).map(read).transpose().map_err(|fault| self.refuse(column, fault))
    }
}

impl Row {
    /// A fault of the row is [`Error::Invalid`] at its column.
    pub fn read(staff: &Staff, cells: &[(String, String)]) -> Result<Self> {
        let (call, cells) = (&staff.call, Cells::new(cells)?);
        let email = cells
            .read(Column::Email, Email::parse)?
            .ok_or_else(|| cells.refuse(Column::Email, Fault::RowWithoutEmail))?;

        let hash_column = if cells.text(Column::PasswordHash).is_some() {
            Column::PasswordHash
        } else {
            Column::Password
        };
        let hash = cells.text(hash_column).filter(|hash| !hash.starts_with('!'));
        let password_hash = hash
            .map(|hash| {
                call.core.import_hash(hash)?.map_err(|fault| cells.refuse(hash_column, fault))
            })
            .transpose()?;

        let confirmed_at = cells.read(Column::EmailConfirmedAt, time_or_yes_or_no)?;
        let confirmed_at =
            confirmed_at.or(cells.0.contains_key(&Column::EmailConfirmedAt).then_some(false));
        let verified =
            cells.read(Column::EmailVerified, time_or_yes_or_no)?.or(confirmed_at).unwrap_or(true);
        let is_active = cells.read(Column::Active, yes_or_no)?.unwrap_or(true);
        let state = match (is_active, verified) {
            (false, _) => State::Deactivated,
            (true, false) => State::Unverified,
            (true, true) => State::Active,
        };
        let extras =
            cells.read(Column::Pforte, Extras::parse)?.unwrap_or_else(|| Extras::new(staff, state));
        // So that editing an export's `active` or `email_verified` is not lost on it.
        let state = match extras.state {
            _ if !is_active => state,
            State::Locked => State::Locked,
            _ if extras.delete_at.is_some() => State::AwaitingDeletion,
            _ => state,
        };
        let extras = Extras { state, ..extras };

        let roles = cells.text(Column::Role).unwrap_or_default().to_lowercase();
        let roles = roles
            .split([',', ';', '|', '[', ']', '"'])
            .map(|role| role.trim().replace([' ', '-'], "_"));
        let roles: Vec<String> = roles
            .filter(|role| !role.is_empty() && !PLAIN_ROLES.contains(&role.as_str()))
            .collect();
        let grants = Grants::parse(&roles, &extras.permissions)
            .map_err(|_| cells.refuse(Column::Role, Fault::RoleUnknown))?;
        if !staff.may_grant(&grants) {
            return Err(cells.refuse(Column::Role, Fault::RoleBeyondReach));
        }

        let backup_codes = extras.backup_codes.as_ref().map(ToString::to_string);
        let authenticator = cells
            .read(Column::TotpSecret, |secret| Portable::parse(secret, backup_codes.as_deref()))?;
        let language = cells.text(Column::Language).map(Language::from_name);
        let notes = [
            (password_hash.is_none(), Note::NoPassword),
            (language == Some(None), Note::OtherLanguage),
            (!grants.is_empty(), Note::WithRole),
            (
                authenticator.as_ref().is_some_and(|one| one.loses_backup_codes(call)),
                Note::BackupCodesLost,
            ),
        ];
        Ok(Self {
            email,
            name: name(&cells)?,
            language: language.flatten().unwrap_or(call.site.language),
            password_hash,
            verified,
            grants,
            plan: cells.read(Column::Plan, choice)?.unwrap_or_default(),
            valid_until: cells.read(Column::ValidUntil, Timestamp::parse_end)?,
            authenticator,
            extras,
            notes: notes
                .into_iter()
                .filter_map(|(applies, note)| applies.then_some(note))
                .collect(),
        })
    }
}

impl Extras {
    fn new(staff: &Staff, state: State) -> Self {
        Self {
            id: staff.call.core.new_id(),
            state,
            created_at: staff.call.now(),
            last_sign_in_at: None,
            delete_at: None,
            email_codes: true,
            must_reset_password: false,
            session_seconds: None,
            subscription: Subscription::default(),
            month: staff.call.now().month().0,
            spent_in_month: None,
            permissions: Vec::new(),
            backup_codes: None,
        }
    }

    fn parse(json: &str) -> Result<Self, Fault> {
        serde_json::from_str(json)
            .ok()
            .filter(|extras: &Self| extras.session_seconds.is_none_or(|seconds| seconds > 0))
            .ok_or(Fault::RowNotJson)
    }
}

fn name(cells: &Cells) -> Result<Option<Name>> {
    if let Some(column) =
        [Column::Name, Column::DisplayName].into_iter().find(|&column| cells.text(column).is_some())
    {
        return Ok(cells.read(column, Name::parse)?.flatten());
    }
    let parts: Vec<&str> = [Column::FirstName, Column::LastName]
        .into_iter()
        .filter_map(|column| cells.text(column))
        .collect();
    Name::parse(&parts.join(" ")).map_err(|fault| cells.refuse(Column::FirstName, fault))
}

fn time_or_yes_or_no(text: &str) -> Result<bool, Fault> {
    match text {
        _ if text.starts_with("0000-00-00") => Ok(false),
        _ if Timestamp::parse_start(text).is_ok() => Ok(true),
        _ => yes_or_no(text),
    }
}

fn yes_or_no(text: &str) -> Result<bool, Fault> {
    match text.to_lowercase().as_str() {
        "true" | "t" | "1" | "1.0" | "yes" | "y" | "wahr" | "ja" | "j" | "x" => Ok(true),
        "false" | "f" | "0" | "0.0" | "no" | "n" | "falsch" | "nein" => Ok(false),
        _ => Err(Fault::NotYesOrNo),
    }
}
