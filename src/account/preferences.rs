use super::{Account, Name, store};
use crate::audit::Action;
use crate::error::{Fault, Faults};
use crate::language::Language;
use crate::session::Session;
use crate::{Call, Result};

/// What to change, as typed. `None` leaves a value as it is.
#[derive(Default)]
pub struct Preferences<'a> {
    pub name: Option<&'a str>,
    pub language: Option<&'a str>,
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
        ..before.clone()
    };
    let changed: Vec<&str> =
        [("name", after.name != before.name), ("language", after.language != before.language)]
            .into_iter()
            .filter_map(|(field, differs)| differs.then_some(field))
            .collect();
    if changed.is_empty() {
        return Ok(after);
    }

    store::set_profile(call, &mut tx, after.id, after.name.as_ref(), after.language).await?;
    Action::PreferencesChanged.by(after.id).detail("fields", changed).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok(after)
}
