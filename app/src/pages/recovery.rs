//! `/forgot-password`, and `/reset-password` by link or by code.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::recovery::{self, ResetProof};
use pforte_core::tenant::Landing;

use super::{Page, landing};
use crate::components::{
    CardPage, CodeField, EmailField, Form, Hidden, LocalMailboxHint, NewPasswordField, Shape,
    Username,
};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::{Cookie, Visit};

pub(super) async fn forgot_page(visit: Visit) -> pforte_core::Result<Page> {
    let landing = visit.landing(visit.query("next"));
    Ok(Page::view(move || {
        let (login, next) =
            (landing::carrying("/login", landing.as_ref()), landing::field_value(landing.as_ref()));
        view! {
            <CardPage title=t!("forgot-title") lead=t!("forgot-lead")>
                <Form action=ForgotPassword::PATH>
                    <Hidden name="next" value=next />
                    <EmailField focus=true />
                    <button class="button primary">{t!("forgot-submit")}</button>
                </Form>
                <p class="aside"><a href=login>{t!("back-to-sign-in")}</a></p>
            </CardPage>
        }
    }))
}

pub(super) async fn reset_page(visit: Visit) -> pforte_core::Result<Page> {
    let Some(token) = visit.query("token") else {
        let landing = visit.landing(visit.query("next"));
        return Ok(Page::view(move || view! { <ByCode landing /> }));
    };
    match recovery::pending(&visit.call, &token).await {
        Ok(email) => Ok(Page::view(move || view! { <ByLink token email=email.readable() /> })),
        Err(failure) if failure.is_ours() => Err(failure),
        Err(refusal) => {
            let lead = refusal.message(visit.language());
            // The page says it already.
            let visit = visit.changed(|facts| facts.flash.alert = None);
            Ok(Page::view(move || {
                provide_context(visit);
                view! {
                    <CardPage title=t!("verify-dead-title") icon=Shape::Clock lead>
                        <a class="button primary" href="/forgot-password">{t!("reset-ask-again")}</a>
                        <p class="aside"><a href="/login">{t!("back-to-sign-in")}</a></p>
                    </CardPage>
                }
            }))
        }
    }
}

#[component]
fn ByLink(token: String, email: String) -> impl IntoView {
    let lead = t!("reset-lead", email = &email);
    view! {
        <CardPage title=t!("reset-title") icon=Shape::Key lead>
            <Form action=ResetByLink::PATH>
                <Hidden name="token" value=token />
                <Username email />
                <NewPasswordField focus=true />
                <button class="button primary">{t!("reset-submit")}</button>
            </Form>
        </CardPage>
    }
}

#[component]
fn ByCode(landing: Option<Landing>) -> impl IntoView {
    let email = Visit::current().flash.typed("email").unwrap_or_default().to_owned();
    let (forgot, next) = (
        landing::carrying("/forgot-password", landing.as_ref()),
        landing::field_value(landing.as_ref()),
    );
    view! {
        <CardPage title=t!("reset-title") icon=Shape::Key lead=t!("reset-lead-code")>
            <LocalMailboxHint />
            <Form action=ResetByCode::PATH>
                <Hidden name="next" value=next />
                <EmailField value=email />
                <CodeField label=t!("code-label") hint=None />
                <NewPasswordField />
                <button class="button primary">{t!("reset-submit")}</button>
            </Form>
            <p class="aside"><a href=forgot>{t!("reset-ask-again")}</a></p>
        </CardPage>
    }
}

#[server(endpoint = "forgot-password")]
async fn forgot_password(
    #[server(default)] email: String,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    recovery::forgot_password(&visit.call, &email).await?;
    let page = landing::carrying("/reset-password", visit.landing(next).as_ref());
    Ok(Goto::page(page).saying(recovery::mail_is_on_its_way(visit.language())))
}

#[server(endpoint = "reset-by-link")]
async fn reset_by_link(
    #[server(default)] token: String,
    #[server(default)]
    #[server(rename = "newPassword")]
    new_password: String,
) -> Result<Goto, Refusal> {
    reset(ResetProof::Link(&token), &new_password, None).await
}

#[server(endpoint = "reset-by-code")]
async fn reset_by_code(
    #[server(default)] email: String,
    #[server(default)] code: String,
    #[server(default)]
    #[server(rename = "newPassword")]
    new_password: String,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    reset(ResetProof::Code { email: &email, code: &code }, &new_password, next).await
}

async fn reset(
    proof: ResetProof<'_>,
    password: &str,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    if let Some(device_token) = recovery::reset_password(&visit.call, proof, password).await? {
        visit.jar.set(Cookie::Device, device_token.expose());
    }
    let page = landing::sign_in_anew(&visit, visit.landing(next).as_ref());
    Ok(Goto::page(page).saying(recovery::password_is_set(visit.language())))
}
