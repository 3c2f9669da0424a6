//! The mailed link's page, and without a link, the page that waits for it.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::Error;
use pforte_core::registration::{self, PasswordAnswer, Pending};
use pforte_core::secret::Token;

use super::{Page, landing};
use crate::components::{
    CardPage, EmailField, Form, Hidden, LocalMailboxHint, NewPasswordField, PasswordField, Shape,
    Username,
};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let Some(token) = visit.query("token") else {
        return Ok(Page::view(CheckYourEmail));
    };
    let Some(token) = Token::parse(&token) else { return Ok(Page::view(DeadLink)) };
    match registration::pending(&visit.call, &token).await {
        Ok(pending) => {
            let replace_password = visit.query("new").is_some();
            Ok(Page::view(move || view! { <Confirmation pending token replace_password /> }))
        }
        Err(Error::LinkInvalid) => Ok(Page::view(DeadLink)),
        Err(other) => Err(other),
    }
}

#[component]
fn Confirmation(pending: Pending, token: Token, replace_password: bool) -> impl IntoView {
    let email = pending.email.readable();
    let lead = match (replace_password, pending.needs_password) {
        (true, _) => t!("verify-lead-new-password", email = &email),
        (false, true) => t!("verify-lead-elsewhere", email = &email),
        (false, false) => t!("verify-lead", email = &email),
    };
    let asks_for_chosen = pending.needs_password && !replace_password;
    let replace_href = format!("/verify-email?token={}&new=1", token.expose());
    view! {
        <CardPage title=t!("verify-title") icon=Shape::Envelope lead>
            <Form action=if replace_password { ConfirmWithNewPassword::PATH } else { ConfirmEmail::PATH }>
                <Hidden name="token" value=token.expose() />
                <Username email />
                {asks_for_chosen.then(|| view! { <PasswordField focus=true /> })}
                {replace_password.then(|| view! { <NewPasswordField focus=true /> })}
                <button class="button primary">{t!("verify-submit")}</button>
            </Form>
            {asks_for_chosen.then(|| view! {
                <p class="aside"><a href=replace_href>{t!("verify-set-new-password")}</a></p>
            })}
        </CardPage>
    }
}

#[component]
fn CheckYourEmail() -> impl IntoView {
    let visit = Visit::current();
    let was_sent = visit.query("sent").is_some();
    let lead = if was_sent {
        registration::almost_done(&visit.call, visit.language())
    } else {
        t!("verify-ask-again")
    };
    let unfolded = !was_sent || visit.flash.refused_form.is_some();
    view! {
        <CardPage title=t!("verify-check-title") icon=Shape::Envelope lead>
            <LocalMailboxHint />
            <details open=unfolded>
                <summary>{t!("verify-nothing-arrived")}</summary>
                <p class="hint">{t!("verify-nothing-arrived-advice")}</p>
                <ResendForm />
            </details>
            <p class="aside"><a href="/login">{t!("back-to-sign-in")}</a></p>
        </CardPage>
    }
}

#[component]
fn DeadLink() -> impl IntoView {
    let signed_in = Visit::current().session.is_some();
    let unfolded = Visit::current().flash.refused_form.as_deref() == Some(ResendLink::PATH);
    view! {
        <CardPage title=t!("verify-dead-title") icon=Shape::Clock lead=t!("verify-dead-lead")>
            <a class="button primary" href="/">{if signed_in { t!("to-account") } else { t!("sign-in") }}</a>
            <details open=unfolded>
                <summary>{t!("verify-need-new-link")}</summary>
                <ResendForm />
            </details>
        </CardPage>
    }
}

#[component]
fn ResendForm() -> impl IntoView {
    let email = Visit::current().flash.typed("email").unwrap_or_default().to_owned();
    view! {
        <Form action=ResendLink::PATH>
            <EmailField value=email />
            <button class="button">{t!("verify-resend")}</button>
        </Form>
    }
}

#[server(endpoint = "confirm-email")]
async fn confirm_email(
    #[server(default)] token: String,
    #[server(default)] password: String,
) -> Result<Goto, Refusal> {
    confirm(&token, PasswordAnswer::Chosen(&password)).await
}

#[server(endpoint = "confirm-with-new-password")]
async fn confirm_with_new_password(
    #[server(default)] token: String,
    #[server(default)]
    #[server(rename = "newPassword")]
    new_password: String,
) -> Result<Goto, Refusal> {
    confirm(&token, PasswordAnswer::New(&new_password)).await
}

async fn confirm(token: &str, answer: PasswordAnswer<'_>) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let token = Token::parse(token).ok_or(Error::LinkInvalid)?;
    let confirmed = registration::confirm(&visit.call, &token, answer).await?;
    let landing = confirmed.landing.as_ref();
    match confirmed.sign_in {
        Some(outcome) => {
            Ok(landing::follow(&visit, outcome, landing).await?.saying(t!("verify-done")))
        }
        None => Ok(Goto::page(landing::carrying("/login?verified=1", landing))),
    }
}

#[server(endpoint = "resend-link")]
async fn resend_link(#[server(default)] email: String) -> Result<Goto, Refusal> {
    let email = registration::resend_link(&Visit::current().call, &email).await?;
    Ok(Goto::page("/verify-email?sent=1").saying(t!("verify-resent-to", email = email.readable())))
}
