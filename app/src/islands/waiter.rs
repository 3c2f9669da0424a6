use std::time::Duration;

use leptos::html::P;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::navigation;

const ASK_EVERY: Duration = Duration::from_secs(2);

/// Asks for the page again until it no longer waits, and then goes on. Until then the screen
/// stays as it is, so that nobody loses their place.
#[island]
pub fn Waiter(text: String) -> impl IntoView {
    let marker = NodeRef::<P>::new();
    Effect::new(move || ask_later(marker));
    view! { <p class="waiting" role="status" data-waiting="" node_ref=marker>{text}</p> }
}

fn ask_later(marker: NodeRef<P>) {
    let ask = move || {
        if marker.get_untracked().is_some_and(|marker| marker.is_connected()) {
            spawn_local(async move {
                // A failure is a reason to ask again: the network may be back by then.
                let _ = navigation::reload_unless("[data-waiting]").await;
                ask_later(marker);
            });
        }
    };
    set_timeout(ask, ASK_EVERY);
}
