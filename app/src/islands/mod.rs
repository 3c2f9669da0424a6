//! What runs in the browser. Each piece improves something that also works without it.

mod brand_preview;
mod captcha;
mod copy_button;
mod live_form;
mod live_preview;
mod local_time;
pub mod navigation;
mod password_input;
mod strength;
mod waiter;

use leptos::prelude::*;

pub use brand_preview::BrandPreview;
pub use captcha::{CaptchaWidget, TURNSTILE_ORIGIN};
pub use copy_button::CopyButton;
pub use live_form::LiveForm;
pub use live_preview::LivePreview;
pub use local_time::LocalTime;
pub use password_input::PasswordInput;
pub use strength::STRENGTH_PATH;
pub use waiter::Waiter;

/// False on the server and during hydration, true from then on.
fn hydrated() -> ReadSignal<bool> {
    let (hydrated, set_hydrated) = signal(false);
    Effect::new(move || set_hydrated.set(true));
    hydrated
}
