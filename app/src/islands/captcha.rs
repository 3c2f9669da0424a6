use js_sys::{JSON, Reflect};
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

pub const TURNSTILE_ORIGIN: &str = "https://challenges.cloudflare.com";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = turnstile)]
    fn render(container: &HtmlElement, options: &JsValue) -> Result<JsValue, JsValue>;
}

/// Turnstile's widget. Its script is loaded only here, and told to render, since it looks for
/// widgets by itself only when a page loads.
#[island]
pub fn CaptchaWidget(
    /// JSON, for `turnstile.render`.
    options: String,
) -> impl IntoView {
    let container = NodeRef::<Div>::new();
    container.on_load(move |container| {
        let show =
            move || drop(JSON::parse(&options).and_then(|options| render(&container, &options)));
        if Reflect::has(&window(), &"turnstile".into()).unwrap_or_default() {
            show();
        } else if let Err(error) = load_script(show) {
            web_sys::console::error_1(&error);
        }
    });
    view! { <div class="captcha" node_ref=container></div> }
}

fn load_script(then: impl FnOnce() + 'static) -> Result<(), JsValue> {
    let script: HtmlElement = document().create_element("script")?.unchecked_into();
    script
        .set_attribute("src", &format!("{TURNSTILE_ORIGIN}/turnstile/v0/api.js?render=explicit"))?;
    script.set_onload(Some(Closure::once_into_js(then).unchecked_ref()));
    document().body().ok_or(JsValue::NULL)?.append_child(&script).map(drop)
}
