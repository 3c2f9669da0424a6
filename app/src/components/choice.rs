//! Inputs that are picked rather than typed.

use leptos::prelude::*;
use pforte_core::language::Language;

use super::field::Field;
use super::form::Within;
use crate::text::t;

#[component]
pub(crate) fn SelectField(
    #[prop(into)] name: String,
    label: String,
    #[prop(optional)] hint: Option<String>,
    /// Value and text of each.
    options: Vec<(String, String)>,
    #[prop(optional, into)] selected: String,
) -> impl IntoView {
    let field = Field::new(name, label, hint, false);
    let selected = field.typed.clone().unwrap_or(selected);
    let option = |(value, text): (String, String)| view! { <option selected=value == selected value=value>{text}</option> };
    let options = options.into_iter().map(option).collect_view();
    let input = view! { <select {..field.attributes()}>{options}</select> };
    field.around(input)
}

#[component]
pub(crate) fn LanguageField(
    selected: Language,
    #[prop(optional)] hint: Option<String>,
) -> impl IntoView {
    let options = Language::ALL
        .map(|language| (language.code().to_owned(), language.own_name().to_owned()))
        .to_vec();
    SelectField(SelectFieldProps {
        name: "language".to_owned(),
        label: t!("account-language"),
        hint,
        options,
        selected: selected.code().to_owned(),
    })
}

#[component]
pub(crate) fn Checkbox(
    #[prop(into)] name: String,
    label: String,
    #[prop(optional)] ticked: bool,
) -> impl IntoView {
    let ticked =
        expect_context::<Within>().refused.map_or(ticked, |flash| flash.typed(&name).is_some());
    view! {
        <label class="checkbox">
            <input type="checkbox" name=name checked=ticked />
            {label}
        </label>
    }
    .into_any()
}

/// Its form must be an `upload`.
#[component]
pub(crate) fn FileField(
    name: &'static str,
    label: String,
    hint: String,
    accept: &'static str,
) -> impl IntoView {
    let field = Field::new(name, label, Some(hint), false);
    let input = view! { <input type="file" {..field.attributes()} accept=accept /> };
    field.around(input)
}
