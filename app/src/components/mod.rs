//! The parts that pages are made of.

mod captcha;
mod chart;
mod choice;
mod confirm;
mod device;
mod document;
mod field;
mod findings;
mod form;
mod icon;
mod layout;
mod table;

use leptos::prelude::*;
use pforte_core::clock::Timestamp;

pub(crate) use captcha::Captcha;
pub(crate) use chart::{BarChart, Series};
pub(crate) use choice::{Checkbox, FileField, LanguageField, SelectField};
pub(crate) use confirm::Confirm;
pub(crate) use device::{DeviceRow, SessionSummary};
pub(crate) use document::ReloadsItself;
pub(crate) use field::{
    CodeField, EmailField, NameField, NewPasswordField, PasswordField, TextArea, TextField,
    Username, typed_again,
};
pub(crate) use findings::{Reasons, RiskBadge, SignInSummary};
pub(crate) use form::{Form, Hidden};
pub(crate) use icon::{Icon, Shape};
pub(crate) use layout::{AccountPage, CardPage, NavigationLink, SidePage, WidePage};
pub(crate) use table::{FilterBar, Table, cells};

use crate::islands::{CopyButton, LocalTime};
use crate::text::t;
use crate::visit::Visit;

#[component]
pub(crate) fn Time(at: Timestamp) -> impl IntoView {
    let language = Visit::current().language().to_string();
    view! { <LocalTime rfc3339=at.rfc3339() in_utc=at.utc_minute() language /> }
}

#[component]
pub(crate) fn Copy(text: String, label: String) -> impl IntoView {
    view! { <CopyButton text label done_label=t!("copied") /> }
}

/// For pages that wait for a mail, while mail goes to the local mailbox.
#[component]
pub(crate) fn LocalMailboxHint() -> impl IntoView {
    let is_local = Visit::current().call.core.local_mailbox().is_some();
    is_local.then(|| view! { <p class="callout">{t!("local-mailbox-hint")}</p> })
}
