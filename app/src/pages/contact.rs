//! The contact form, and the page on which its consent is confirmed or withdrawn.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::Error;
use pforte_core::captcha::Purpose;
use pforte_core::contact::{self, ConsentState};
use pforte_core::error::Fault;

use super::Page;
use super::privacy::link_token;
use crate::components::{
    Captcha, CardPage, Checkbox, EmailField, Form, Hidden, Shape, TextArea, TextField,
};
use crate::form::{Goto, Refusal, is_ticked};
use crate::text::t;
use crate::visit::Visit;

pub const CONTACT_ACTION: &str = SendContactMessage::PATH;

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    if !visit.call.policy().contact_form {
        return Err(Error::NotFound);
    }
    if visit.query("sent").is_some() {
        return Ok(Page::view(move || {
            view! {
                <CardPage title=t!("contact-sent-title") icon=Shape::Check lead=contact::thanks(visit.language())>
                    <p class="aside"><a href="/contact">{t!("contact-another")}</a></p>
                </CardPage>
            }
        }));
    }
    let account = visit.session.as_ref().map(|session| &session.account);
    let name = account
        .and_then(|account| account.name.as_ref())
        .map_or("", |name| name.as_str())
        .to_owned();
    let email = account.map(|account| account.email.readable()).unwrap_or_default();
    let site = visit.with_browser_token().call.site.name.clone();
    Ok(Page::view(move || {
        view! {
            <CardPage title=t!("contact-title") lead=t!("contact-lead")>
                <Form action=SendContactMessage::PATH>
                    <TextField name="name" label=t!("contact-name") value=name autocomplete="name" />
                    <EmailField value=email />
                    <TextArea name="message" label=t!("contact-message") value=String::new() rows=6 prose=true />
                    <Checkbox name="consent" label=t!("contact-consent", site = site) />
                    <Captcha purpose=Purpose::Contact />
                    <button class="button primary">{t!("contact-submit")}</button>
                </Form>
            </CardPage>
        }
    }))
}

pub(super) async fn consent_page(visit: Visit) -> pforte_core::Result<Page> {
    let token = link_token(visit.query("token"))?;
    let consent = contact::consent_of(&visit.call, &token).await?;
    let (email, site) = (consent.email.readable(), visit.call.site.name.clone());
    Ok(Page::view(move || {
        let (title, lead, button) = match consent.state {
            ConsentState::Pending => (
                t!("consent-ask-title"),
                t!("consent-ask", email = email, site = site),
                Some(("confirm", "button primary", t!("consent-confirm"))),
            ),
            ConsentState::Confirmed => (
                t!("consent-given-title"),
                t!("consent-given", email = email, site = site),
                Some(("withdraw", "button", t!("consent-withdraw"))),
            ),
            ConsentState::Cancelled => (
                t!("consent-withdrawn-title"),
                t!("consent-withdrawn", email = email, site = site),
                None,
            ),
            ConsentState::Expired => (t!("consent-expired-title"), t!("consent-expired"), None),
        };
        let form = button.map(|(answer, class, label)| {
            view! {
                <Form action=AnswerConsent::PATH>
                    <Hidden name="token" value=token.expose() />
                    <Hidden name="answer" value=answer />
                    <button class=class>{label}</button>
                </Form>
            }
        });
        view! { <CardPage title icon=Shape::Envelope lead>{form}</CardPage> }
    }))
}

#[server(endpoint = "contact")]
async fn send_contact_message(
    #[server(default)] name: String,
    #[server(default)] email: String,
    #[server(default)] message: String,
    consent: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let form = contact::Form {
        name: &name,
        email: &email,
        message: &message,
        consent: is_ticked(consent),
        language: visit.language(),
    };
    contact::send(&visit.call, form).await?;
    Ok(Goto::page("/contact?sent=1"))
}

#[server(endpoint = "answer-consent")]
async fn answer_consent(
    token: Option<String>,
    #[server(default)] answer: String,
) -> Result<Goto, Refusal> {
    let token = link_token(token)?;
    let answer = answer.parse().map_err(|_| Fault::NotAChoice.at("answer"))?;
    contact::answer_consent(&Visit::current().call, &token, answer).await?;
    Ok(Goto::page(format!("/consent?token={}", token.expose())))
}
