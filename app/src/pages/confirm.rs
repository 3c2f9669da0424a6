//! The pages that ask for a password or code before a sensitive change.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::{Error, account, authenticator};

use super::authenticator_setup::show_codes;
use super::{Page, landing, security};
use crate::components::{CardPage, CodeField, Form, Hidden, PasswordField, Shape, Username};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn password_page(visit: Visit) -> pforte_core::Result<Page> {
    let email = visit.signed_in()?.account.email.readable();
    let next = landing::field_value(visit.landing(visit.query("next")).as_ref());
    Ok(Page::view(move || {
        let lead = t!("confirm-lead", email = &email);
        view! {
            <Question title=t!("confirm-title") lead action=Reauthenticate::PATH>
                <Hidden name="next" value=next />
                <Username email />
                <PasswordField focus=true />
                <button class="button primary">{t!("code-submit")}</button>
            </Question>
        }
    }))
}

pub(super) async fn turn_off_page(visit: Visit) -> pforte_core::Result<Page> {
    let account = with_authenticator(&visit)?;
    let (email, is_required) = (account.email.readable(), account.must_have_authenticator());
    Ok(Page::view(move || {
        let lead = if is_required { t!("turn-off-lead-required") } else { t!("turn-off-lead") };
        view! {
            <Question title=t!("turn-off-title") lead action=TurnOffAuthenticator::PATH>
                <Username email />
                <PasswordField focus=true />
                <CodeField label=t!("totp-label") hint=None focus=false />
                <button class="button danger">{t!("turn-off-submit")}</button>
            </Question>
        }
    }))
}

pub(super) async fn new_codes_page(visit: Visit) -> pforte_core::Result<Page> {
    with_authenticator(&visit)?;
    Ok(Page::view(|| {
        view! {
            <Question title=t!("new-codes-title") lead=t!("new-codes-lead") action=RenewBackupCodes::PATH>
                <CodeField label=t!("totp-label") hint=None />
                <button class="button primary">{t!("new-codes-submit")}</button>
            </Question>
        }
    }))
}

fn with_authenticator(visit: &Visit) -> pforte_core::Result<&account::Account> {
    Some(&visit.signed_in()?.account)
        .filter(|account| account.has_authenticator)
        .ok_or(Error::NoAuthenticator)
}

#[component]
fn Question(
    title: String,
    lead: String,
    action: &'static str,
    children: Children,
) -> impl IntoView {
    view! {
        <CardPage title icon=Shape::Shield lead>
            <Form action>{children()}</Form>
            <p class="aside"><a href=security::PATH>{t!("cancel")}</a></p>
        </CardPage>
    }
}

#[server(endpoint = "reauthenticate")]
async fn reauthenticate(
    #[server(default)] password: String,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    account::reauthenticate(&visit.call, visit.signed_in()?, &password).await?;
    Ok(Goto::page(landing::destination(visit.landing(next).as_ref())))
}

#[server(endpoint = "turn-off-authenticator")]
async fn turn_off_authenticator(
    #[server(default)] password: String,
    #[server(default)] code: String,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    authenticator::turn_off(&visit.call, visit.signed_in()?, &password, &code).await?;
    Ok(Goto::page(security::PATH).saying(t!("turn-off-done")))
}

#[server(endpoint = "renew-backup-codes")]
async fn renew_backup_codes(#[server(default)] code: String) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let codes = authenticator::renew_backup_codes(&visit.call, visit.signed_in()?, &code).await?;
    Ok(show_codes(&visit, codes, security::PATH))
}
