use leptos::context::Provider;
use leptos::prelude::*;
use pforte_core::secret::Token;

use crate::form::{INSTANCE_FIELD, ONCE_FIELD, PAGE_FIELD};
use crate::islands::LiveForm;
use crate::pages::PATHS;
use crate::text::t;
use crate::visit::{Flash, Visit};

/// What the fields within a form know of it.
#[derive(Clone)]
pub(super) struct Within {
    /// What was typed and said, if this is the form that was refused.
    pub refused: Option<Flash>,
    pub instance: Option<String>,
}

/// A form that posts to the server function at `action`.
#[component]
pub(crate) fn Form(
    action: &'static str,
    /// Tells it from the page's other forms with the same action or field names.
    #[prop(optional, into)]
    instance: Option<String>,
    /// It has a file field.
    #[prop(optional)]
    upload: bool,
    children: Children,
) -> impl IntoView {
    let visit = Visit::current();
    let refused = visit.flash.is_about(action, instance.as_deref()).then(|| visit.flash.clone());
    // An error page can stand at a form's address, which cannot be gone back to.
    let page = if PATHS.contains(&visit.path()) { visit.address.clone() } else { "/".to_owned() };
    let tenant = visit.query("tenant").unwrap_or_default();
    let once = Token::new(visit.call.core.random());
    view! {
        <LiveForm action=action.to_owned() offline_text=t!("form-offline") kind=if upload { "upload" } else { "post" }.to_owned()>
            <Hidden name="tenant" value=tenant />
            <Hidden name=PAGE_FIELD value=page />
            <Hidden name=ONCE_FIELD value=once.expose() />
            <Hidden name=INSTANCE_FIELD value=instance.clone().unwrap_or_default() />
            <Provider value=Within { refused, instance }>{children()}</Provider>
        </LiveForm>
    }
    .into_any()
}

#[component]
pub(crate) fn Hidden(name: &'static str, #[prop(into)] value: String) -> impl IntoView {
    (!value.is_empty()).then(|| view! { <input type="hidden" name=name value=value /> })
}
