use http::header::CONTENT_SECURITY_POLICY;
use leptos::nonce::use_nonce;
use leptos::prelude::*;
use leptos_axum::ResponseOptions;
use pforte_core::Call;

use crate::islands::TURNSTILE_ORIGIN;
use crate::text::t;
use crate::visit::{Assets, Visit};

/// In context, it makes the page load again every few seconds where no island can do better.
#[derive(Clone)]
pub(crate) struct ReloadsItself;

/// The whole HTML document around a page.
#[component]
pub(super) fn Document(title: String, class: &'static str, children: Children) -> impl IntoView {
    let (visit, assets) = (Visit::current(), expect_context::<Assets>());
    let site = &visit.call.site;
    if let Ok(policy) = content_security_policy(&visit.call).try_into() {
        expect_context::<ResponseOptions>().insert_header(CONTENT_SECURITY_POLICY, policy);
    }
    let flash = &visit.flash;
    // The title is the first thing that a screen reader announces.
    let title =
        if flash.refused_form.is_some() { t!("title-with-error", title = title) } else { title };
    let reload = use_context::<ReloadsItself>().map(|_| {
        let reload = view! { <meta http-equiv="refresh" content="5" /> };
        if assets.has_wasm {
            view! { <noscript>{reload}</noscript> }.into_any()
        } else {
            reload.into_any()
        }
    });
    let options = LeptosOptions::builder().output_name("pforte").build();
    let theme = format!("/theme/{}.css", site.accent.to_string().trim_start_matches('#'));
    view! {
        <!DOCTYPE html>
        <html lang=visit.language().code() data-assets=assets.root>
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <meta name="color-scheme" content="light dark" />
                {reload}
                <title>{format!("{title} · {}", site.name)}</title>
                <link rel="icon" href=site.logo_url.clone().unwrap_or(format!("{}/icon.svg", assets.root)) />
                <link rel="stylesheet" href=format!("{}/pforte.css", assets.root) />
                <link rel="stylesheet" href=theme />
                {assets.has_wasm.then(|| view! { <HydrationScripts options islands=true root=assets.root /> })}
            </head>
            <body class=class>{children()}</body>
        </html>
    }
}

fn content_security_policy(call: &Call) -> String {
    let site = &call.site;
    // On every page, since the first page's policy stays while others are swapped in.
    let captcha =
        call.captcha_site_key().map(|_| format!(" {TURNSTILE_ORIGIN}")).unwrap_or_default();
    let nonce = use_nonce().map(|nonce| format!(" 'nonce-{nonce}'")).unwrap_or_default();
    // Browsers apply `form-action` to the redirect after a form, too.
    let return_origins: String = site
        .return_urls
        .iter()
        .map(|url| format!(" {}", url.origin().ascii_serialization()))
        .collect();
    let guarded = site
        .cookie_domain
        .as_ref()
        .map(|domain| format!(" {domain}:* *.{domain}:*"))
        .unwrap_or_default();
    format!(
        "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'{nonce}{captcha}; \
         style-src 'self'; img-src 'self' data:; connect-src 'self'; frame-src 'self'{captcha}; \
         base-uri 'none'; frame-ancestors 'none'; form-action 'self'{return_origins}{guarded}"
    )
}
