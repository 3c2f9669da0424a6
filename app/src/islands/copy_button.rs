use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    async fn write_to_clipboard(text: &str) -> Result<JsValue, JsValue>;
}

#[island]
pub fn CopyButton(text: String, label: String, done_label: String) -> impl IntoView {
    let hydrated = super::hydrated();
    let (copied, set_copied) = signal(false);
    let copy = move |_| {
        let text = text.clone();
        spawn_local(async move { set_copied.set(write_to_clipboard(&text).await.is_ok()) });
    };
    // Without TLS, browsers have no clipboard to offer.
    let unavailable = move || !hydrated.get() || !window().is_secure_context();
    view! {
        <button type="button" class="button" aria-live="polite" hidden=unavailable on:click=copy>
            {move || if copied.get() { done_label.clone() } else { label.clone() }}
        </button>
    }
}
