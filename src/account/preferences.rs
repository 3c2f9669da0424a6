use super::{Account, Name, store};
use crate::audit::Action;
use crate::database::Flag;
use crate::error::{Fault, Faults};
use crate::language::Language;
use crate::session::Session;
use crate::{Call, Result};

/// What to change, as typed. `None` leaves a value as it is.
#[derive(Default)]
pub struct Preferences<'a> {
    pub name: Option<&'a str>,
    pub language: Option<&'a str>,
    pub email_codes: Option<bool>,
}

pub async fn change_preferences(
    call: &Call,
    session: &Session,
    typed: Preferences<'_>,
) -> Result<Account> {
    let mut faults = Faults::default();
    let name = faults.check("name", typed.name.map(Name::parse).transpose());
    let language = typed.language.map(|tag| Language::from_tag(tag).ok_or(Fault::LanguageUnknown));
    let language = faults.check("language", language.transpose());
    let (Some(name), Some(language)) = (name, language) else { return Err(faults.into()) };

    let (mut tx, before) = session.begin(call).await?;
    let after = Account {
        name: name.unwrap_or_else(|| before.name.clone()),
        language: language.unwrap_or(before.language),
        email_codes: typed.email_codes.unwrap_or(before.email_codes),
        ..before.clone()
    };
    let changed: Vec<&str> = [
        ("name", after.name != before.name),
        ("language", after.language != before.language),
        ("email_codes", after.email_codes != before.email_codes),
    ]
    .into_iter()
    .filter_map(|(field, differs)| differs.then_some(field))
    .collect();
    if changed.is_empty() {
        return Ok(after);
    }

    if after.email_codes != before.email_codes {
        session.require_fresh_password(call)?;
        let update =
            call.sql("UPDATE accounts SET email_codes = $3 WHERE tenant_id = $1 AND id = $2");
        update.bind(after.id).bind(Flag::from(after.email_codes)).run(&mut tx).await?;
    }
    store::set_profile(call, &mut tx, after.id, after.name.as_ref(), after.language).await?;
    Action::PreferencesChanged.by(after.id).detail("fields", changed).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok(after)
}
