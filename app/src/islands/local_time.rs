use js_sys::{Date, JSON};
use leptos::prelude::*;

/// A time in UTC, and in the reader's own zone once hydrated.
#[island]
pub fn LocalTime(rfc3339: String, in_utc: String, language: String) -> impl IntoView {
    let hydrated = super::hydrated();
    let datetime = rfc3339.clone();
    let text = move || {
        let local = hydrated.get().then(|| in_readers_zone(&rfc3339, &language)).flatten();
        local.unwrap_or_else(|| in_utc.clone())
    };
    view! { <time datetime=datetime>{text}</time> }
}

fn in_readers_zone(rfc3339: &str, language: &str) -> Option<String> {
    // The browser's own locale knows whether its English writes the day or the month first.
    let own = window().navigator().language().filter(|locale| locale.starts_with(language));
    let style = JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).ok()?;
    Some(
        Date::new(&rfc3339.into())
            .to_locale_string(own.as_deref().unwrap_or(language), &style)
            .into(),
    )
}
