use leptos::prelude::*;
use pforte_core::Error;
use pforte_core::id::RequestId;

use super::Page;
use crate::components::{CardPage, Shape};
use crate::text::t;
use crate::visit::Visit;

/// The page for a request that has no page of its own to go back to.
pub fn problem(error: Error, request: RequestId) -> Page {
    Page::view(move || {
        let message = error.message(Visit::current().language());
        let (title, icon, lead) = match error.status() {
            404 => (t!("not-found-title"), Shape::Compass, t!("not-found-lead")),
            500.. => (t!("problem-title-ours"), Shape::Warning, message),
            _ => (t!("problem-title"), Shape::Warning, message),
        };
        let reference = error.is_ours().then(|| t!("problem-reference", id = request.to_string()));
        view! {
            <CardPage title icon lead>
                <a class="button primary" href="/">{t!("problem-start")}</a>
                {reference.map(|reference| view! { <p class="aside">{reference}</p> })}
            </CardPage>
        }
    })
}
