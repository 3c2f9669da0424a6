use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{FileReader, HtmlInputElement};

/// A sketch of a sign-in page, which follows the `name`, `accent` and `logo` inputs of its form.
#[island]
pub fn BrandPreview(name: String, accent: String, logo: String, label: String) -> impl IntoView {
    let (name, accent, logo) = (RwSignal::new(name), RwSignal::new(accent), RwSignal::new(logo));
    Effect::new(move || {
        let _ = window_event_listener(ev::input, move |event| {
            let Some(input) =
                event.target().and_then(|target| target.dyn_into::<HtmlInputElement>().ok())
            else {
                return;
            };
            if input.closest("form:has(.brand-preview)").ok().flatten().is_none() {
                return;
            }
            match input.name().as_str() {
                "name" => name.set(input.value()),
                "accent" => accent.set(input.value()),
                "logo" => drop(read_image(&input, logo)),
                _ => {}
            }
        });
    });
    // Attributes, since the Content-Security-Policy allows no inline style.
    view! {
        <figure class="brand-preview" role="img" aria-label=label>
            <div class="brand">
                <img src=move || Some(logo.get()).filter(|logo| !logo.is_empty()) alt="" hidden=move || logo.read().is_empty() />
                <svg class="mark" viewBox="0 0 32 32"><rect width="32" height="32" fill=accent /></svg>
                <span>{name}</span>
            </div>
            <svg viewBox="0 0 220 150">
                <rect class="sheet" x="0.5" y="0.5" width="219" height="149" rx="10" />
                <path class="lines" d="M22 24h64" />
                <path class="boxes" d="M20 42h180v22H20zM20 74h180v22H20z" />
                <rect x="20" y="108" width="180" height="24" rx="5" fill=accent />
            </svg>
        </figure>
    }
}

fn read_image(input: &HtmlInputElement, into: RwSignal<String>) -> Option<()> {
    let (file, reader) = (input.files()?.get(0)?, FileReader::new().ok()?);
    let finished = reader.clone();
    let show = Closure::once_into_js(move || {
        into.set(finished.result().ok().and_then(|url| url.as_string()).unwrap_or_default())
    });
    reader.set_onload(Some(show.unchecked_ref()));
    reader.read_as_data_url(&file).ok()
}
