use std::time::Duration;

use leptos::html::P;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::navigation;

const ASK_EVERY: Duration = Duration::from_secs(2);

/// Asks for the page again until it no longer waits in this `state`, and then goes on. Until then the screen
/// stays as it is, so that nobody loses their place.
#[island]
pub fn Waiter(text: String, state: String) -> impl IntoView {
    let marker = NodeRef::<P>::new();
    Effect::new(move || ask_later(marker));
    view! { <p class="waiting" role="status" data-waiting=state node_ref=marker>{text}</p> }
}

fn ask_later(marker: NodeRef<P>) {
    let ask = move || {
        if let Some(shown) = marker.get_untracked().filter(|marker| marker.is_connected()) {
            let same = format!(
                "[data-waiting='{}']",
                shown.get_attribute("data-waiting").unwrap_or_default()
            );
            spawn_local(async move {
                // A failure is a reason to ask again: the network may be back by then.
                let _ = navigation::reload_unless(&same).await;
                ask_later(marker);
            });
        }
    };
    set_timeout(ask, ASK_EVERY);
}
