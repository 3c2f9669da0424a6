use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement};

const PAUSE_IN_TYPING: Duration = Duration::from_millis(400);

/// Presses the `.refresh` button of each `.preview` whenever typing in their form pauses.
#[island]
pub fn LivePreview() -> impl IntoView {
    let (marker, inputs) = (NodeRef::<leptos::html::Span>::new(), StoredValue::new(0_u32));
    let refresh_soon = move || {
        inputs.update_value(|count| *count += 1);
        let this_one = inputs.get_value();
        let refresh = move || {
            let marker = marker.get_untracked().filter(|marker| marker.is_connected());
            if let Some(marker) = marker.filter(|_| inputs.get_value() == this_one) {
                let _ = marker
                    .closest(".previews")
                    .map(|all| refresh_from(all?.first_element_child()?, this_one));
            }
        };
        set_timeout(refresh, PAUSE_IN_TYPING);
    };
    Effect::new(move || {
        let _ = window_event_listener(ev::input, move |_| refresh_soon());
        // After a refusal the form holds what was typed, and the frames what is stored.
        if matches!(document().query_selector("main > [role=alert], [aria-invalid]"), Ok(Some(_))) {
            refresh_soon();
        }
    });
    view! { <span hidden node_ref=marker></span> }
}

/// Into a new frame: loading an old one again would flicker, and add a step to the history.
fn refresh_from(preview: Element, round: u32) -> Option<()> {
    let old = preview.query_selector("iframe").ok()??;
    let name = &format!("{} {round}", old.get_attribute("title")?);
    let new: HtmlElement = old.clone_node().ok()?.unchecked_into();
    new.remove_attribute("src").and_then(|()| new.set_attribute("name", name)).ok()?;
    old.before_with_node_1(&new).ok()?;
    let (loaded, next) = (new.clone(), preview.next_element_sibling());
    let remove_older = Closure::once_into_js(move || {
        loaded.set_onload(None);
        while let Some(older) = loaded.next_element_sibling() {
            older.remove();
        }
        // One after the other, since submitting a form cancels its last submission.
        next.and_then(|next| refresh_from(next, round));
    });
    new.set_onload(Some(remove_older.unchecked_ref()));

    let buttons = preview.query_selector_all("[formtarget]").ok()?;
    for index in 0..buttons.length() {
        buttons.item(index)?.unchecked_into::<Element>().set_attribute("formtarget", name).ok()?;
    }
    preview.query_selector(".refresh").ok()??.unchecked_into::<HtmlElement>().click();
    Some(())
}
