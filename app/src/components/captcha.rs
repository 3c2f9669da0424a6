use leptos::prelude::*;
use pforte_core::captcha::Purpose;

use crate::form::CAPTCHA_FIELD;
use crate::islands::CaptchaWidget;
use crate::text::t;
use crate::visit::Visit;

/// Nothing, on a site without captcha keys.
#[component]
pub(crate) fn Captcha(purpose: Purpose) -> impl IntoView {
    let visit = Visit::current();
    visit.call.captcha_site_key().map(|site_key| {
        let options = serde_json::json!({
            "sitekey": site_key,
            "action": purpose.to_string(),
            "language": visit.language().code(),
            "size": "flexible",
            "response-field-name": CAPTCHA_FIELD,
        });
        view! {
            <noscript><p class="callout">{t!("captcha-needs-scripts")}</p></noscript>
            <CaptchaWidget options=options.to_string() />
        }
    })
}
