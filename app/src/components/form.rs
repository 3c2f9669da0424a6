use leptos::context::Provider;
use leptos::prelude::*;
use pforte_core::secret::Token;

use crate::form::{ONCE_FIELD, PAGE_FIELD};
use crate::islands::LiveForm;
use crate::pages::PATHS;
use crate::text::t;
use crate::visit::{Flash, Visit};

/// For the fields within a form: what was typed and said, if this is the form that was refused.
#[derive(Clone)]
pub(super) struct Refused(pub Option<Flash>);

/// A form that posts to the server function at `action`.
#[component]
pub(crate) fn Form(action: &'static str, children: Children) -> impl IntoView {
    let visit = Visit::current();
    let refused =
        (visit.flash.refused_form.as_deref() == Some(action)).then(|| visit.flash.clone());
    // An error page can stand at a form's address, which cannot be gone back to.
    let page = if PATHS.contains(&visit.path()) { visit.address.clone() } else { "/".to_owned() };
    let once = Token::new(visit.call.core.random());
    view! {
        <LiveForm action=action.to_owned() offline_text=t!("form-offline")>
            <Hidden name=PAGE_FIELD value=page />
            <Hidden name=ONCE_FIELD value=once.expose() />
            <Provider value=Refused(refused)>{children()}</Provider>
        </LiveForm>
    }
    .into_any()
}

#[component]
pub(crate) fn Hidden(name: &'static str, #[prop(into)] value: String) -> impl IntoView {
    (!value.is_empty()).then(|| view! { <input type="hidden" name=name value=value /> })
}
