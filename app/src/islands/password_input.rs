use leptos::prelude::*;

/// A password input that can be shown. Its value is left to the browser, so that hydrating never
/// wipes what a person or a password manager has already put there.
#[island]
pub fn PasswordInput(
    name: String,
    /// Whether it is being chosen, which adds the strength meter.
    new: bool,
    described_by: Option<String>,
    invalid: bool,
    autofocus: bool,
    show_text: String,
    hide_text: String,
) -> impl IntoView {
    let hydrated = super::hydrated();
    let (shown, set_shown) = signal(false);
    let meter = super::strength::Meter::new();
    view! {
        <div class="password">
            <input
                id=name.clone()
                name=name.clone()
                type=move || if shown.get() { "text" } else { "password" }
                autocomplete=if new { "new-password" } else { "current-password" }
                autocapitalize="none"
                spellcheck="false"
                required
                autofocus=autofocus
                aria-invalid=invalid.then_some("true")
                aria-describedby=described_by
                on:input=move |event| if new { meter.typed(event_target_value(&event)) }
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
        <p class="meter" hidden=move || !(new && hydrated.get()) data-level=move || meter.reading.get().0 aria-live="polite">
            {move || meter.reading.get().1}
        </p>
    }
}
