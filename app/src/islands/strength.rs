//! The strength meter's reading. The server makes it, so the browser loads no word list.

use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::UrlSearchParams;

/// Takes a form with `password`, and answers with the level, a space and a message.
pub const STRENGTH_PATH: &str = "/password-strength";
const TYPING_PAUSE: Duration = Duration::from_millis(250);

#[derive(Clone, Copy)]
pub(super) struct Meter {
    pub reading: RwSignal<(String, String)>,
    keystrokes: StoredValue<u32>,
}

impl Meter {
    pub fn new() -> Self {
        Self { reading: RwSignal::default(), keystrokes: StoredValue::new(0) }
    }

    pub fn typed(self, password: String) {
        self.keystrokes.update_value(|count| *count += 1);
        let this_one = self.keystrokes.get_value();
        let is_latest = move || self.keystrokes.get_value() == this_one;
        let read = async move {
            if !is_latest() {
                return;
            }
            let reading = ask(&password).await.ok().flatten().unwrap_or_default();
            if is_latest() {
                self.reading.set(reading);
            }
        };
        set_timeout(move || spawn_local(read), TYPING_PAUSE);
    }
}

async fn ask(password: &str) -> Result<Option<(String, String)>, JsValue> {
    if password.is_empty() {
        return Ok(None);
    }
    let body = UrlSearchParams::new()?;
    body.set("password", password);
    let response = super::navigation::fetch(STRENGTH_PATH, Some(body.into())).await?;
    let reply = JsFuture::from(response.text()?).await?.as_string().filter(|_| response.ok());
    Ok(reply.and_then(|reply| {
        reply.split_once(' ').map(|(level, text)| (level.to_owned(), text.to_owned()))
    }))
}
