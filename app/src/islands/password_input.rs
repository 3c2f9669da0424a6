use leptos::prelude::*;

/// A password input that can be shown. Its value is left to the browser, so that hydrating never
/// wipes what a person or a password manager has already put there.
#[island]
pub fn PasswordInput(
    name: String,
    autocomplete: String,
    described_by: Option<String>,
    invalid: bool,
    autofocus: bool,
    show_text: String,
    hide_text: String,
) -> impl IntoView {
    let hydrated = super::hydrated();
    let (shown, set_shown) = signal(false);
    view! {
        <div class="password">
            <input
                id=name.clone()
                name=name.clone()
                type=move || if shown.get() { "text" } else { "password" }
                autocomplete=autocomplete
                autocapitalize="none"
                spellcheck="false"
                required
                autofocus=autofocus
                aria-invalid=invalid.then_some("true")
                aria-describedby=described_by
            />
            <button
                type="button"
                aria-controls=name
                hidden=move || !hydrated.get()
                on:click=move |_| set_shown.update(|shown| *shown = !*shown)
            >
                {move || if shown.get() { hide_text.clone() } else { show_text.clone() }}
            </button>
        </div>
    }
}
