use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::account::{self, Account, Preferences};
use pforte_core::device;

use super::{Page, language};
use crate::components::{AccountPage, Form, Icon, LanguageField, NameField, Shape, Time};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let session = visit.signed_in()?;
    let devices = device::list(&visit.call, session).await?;
    let signed_in = devices.iter().filter(|device| !device.sessions.is_empty()).count();
    let account = session.account.clone();
    Ok(Page::view(move || {
        view! {
            <AccountPage title=t!("account-title") lead=t!("account-lead")>
                <Profile account />
                <a class="panel row" href="/account/devices">
                    <span class="emblem"><Icon shape=Shape::Computer /></span>
                    <span class="grow">
                        <strong>{t!("account-review-devices")}</strong>
                        <span class="hint">{t!("account-signed-in-on", count = signed_in)}</span>
                    </span>
                    <Icon shape=Shape::Chevron />
                </a>
            </AccountPage>
        }
    }))
}

#[component]
fn Profile(account: Account) -> impl IntoView {
    let name = account.name.as_ref().map(|name| name.as_str()).unwrap_or_default().to_owned();
    view! {
        <section class="panel">
            <h2>{t!("account-profile")}</h2>
            <dl class="facts">
                <div><dt>{t!("field-email")}</dt><dd>{account.email.readable()}</dd></div>
                <div><dt>{t!("account-since")}</dt><dd><Time at=account.created_at /></dd></div>
                {account.valid_until.map(|at| view! { <div><dt>{t!("account-licence-end")}</dt><dd><Time at /></dd></div> })}
            </dl>
            <Form action=SaveProfile::PATH>
                <div class="columns">
                    <NameField value=name />
                    <LanguageField selected=account.language hint=t!("account-language-hint") />
                </div>
                <div class="actions"><button class="button primary">{t!("save")}</button></div>
            </Form>
        </section>
    }
}

#[server(endpoint = "save-profile")]
async fn save_profile(
    #[server(default)] name: String,
    language: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let typed = Preferences { name: Some(&name), language: language.as_deref(), email_codes: None };
    let account = account::change_preferences(&visit.call, visit.signed_in()?, typed).await?;
    language::speak(visit, account.language);
    Ok(Goto::page("/account").saying(t!("saved")))
}

#[server(endpoint = "sign-out")]
pub async fn sign_out() -> Result<Goto, Refusal> {
    Visit::current().end_session().await?;
    Ok(Goto::page("/login").saying(t!("signed-out")))
}
