use leptos::prelude::*;
use pforte_core::account::{self, Preferences};
use pforte_core::error::Fault;
use pforte_core::language::Language;

use crate::form::{Goto, Refusal};
use crate::visit::{Cookie, Visit};

/// Switches the rest of this request to `language`, and this browser when it is signed out.
pub(super) fn speak(visit: Visit, language: Language) {
    visit.jar.set(Cookie::Language, language.code());
    provide_context(visit.changed(|facts| {
        if let Some(session) = &mut facts.session {
            session.account.language = language;
        }
    }));
}

#[server(endpoint = "set-language")]
pub async fn set_language(
    #[server(default)] language: String,
    #[server(rename = "_page")] page: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let chosen =
        Language::from_tag(&language).ok_or_else(|| Fault::LanguageUnknown.at("language"))?;
    // The account's language comes first, so the switch would otherwise do nothing.
    if let Some(session) = &visit.session {
        let typed = Preferences { language: Some(&language), ..Preferences::default() };
        account::change_preferences(&visit.call, session, typed).await?;
    }
    let back = visit.landing(page);
    speak(visit, chosen);
    Ok(Goto::page(back.as_ref().map_or("/", |page| page.as_str())))
}
