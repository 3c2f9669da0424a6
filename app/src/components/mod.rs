//! The parts that pages are made of.

mod confirm;
mod document;
mod field;
mod form;
mod icon;
mod layout;

use leptos::prelude::*;
use pforte_core::clock::Timestamp;

pub(crate) use confirm::Confirm;
pub(crate) use field::{Checkbox, CodeField, EmailField, NameField, PasswordField, SelectField};
pub(crate) use form::{Form, Hidden};
pub(crate) use icon::{Icon, Shape};
pub(crate) use layout::{AccountPage, CardPage, WidePage};

use crate::islands::LocalTime;
use crate::visit::Visit;

#[component]
pub(crate) fn Time(at: Timestamp) -> impl IntoView {
    let language = Visit::current().language().to_string();
    view! { <LocalTime rfc3339=at.rfc3339() in_utc=at.utc_minute() language /> }
}
