use leptos::ev::SubmitEvent;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::navigation;

/// A form that submits without a reload, and only once at a time.
#[island]
pub fn LiveForm(
    action: String,
    offline_text: String,
    /// `get`, `upload`, or anything else for an ordinary post.
    kind: String,
    children: Children,
) -> impl IntoView {
    let (busy, set_busy) = signal(false);
    let (offline, set_offline) = signal(false);
    let submit = move |event: SubmitEvent| {
        // Its answer belongs in a frame.
        if event.submitter().is_some_and(|button| button.has_attribute("formtarget")) {
            return;
        }
        event.prevent_default();
        if busy.get_untracked() {
            return;
        }
        set_busy.set(true);
        set_offline.set(false);
        spawn_local(async move {
            set_offline.set(navigation::submit(&event_target(&event)).await.is_err());
            set_busy.set(false);
        });
    };
    view! {
        // The server's messages are in the page's language and stay on screen; the browser's are not.
        <form
            method=if kind == "get" { "get" } else { "post" }
            enctype=(kind == "upload").then_some("multipart/form-data")
            action=action
            novalidate
            aria-busy=move || busy.get().then_some("true") on:submit=submit>
            {children()}
            <p class="callout danger" role="alert" hidden=move || !offline.get()>{offline_text}</p>
        </form>
    }
}
