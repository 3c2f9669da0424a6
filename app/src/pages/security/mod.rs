//! `/account/security`.

mod activity;
mod factors;

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::{account, audit, authenticator, device};

pub(super) use self::activity::SessionRow;
use self::activity::{Events, Sessions};
use self::factors::Factors;
use super::Page;
use crate::components::{AccountPage, Form, NewPasswordField, PasswordField, Username};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(super) const PATH: &str = "/account/security";

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let (call, session) = (&visit.call, visit.signed_in()?);
    let codes_left = authenticator::backup_codes_left(call, session).await?;
    let devices = device::list(call, session).await?;
    let events = audit::recent_events(call, session).await?;
    let is_fresh = session.require_fresh_password(call).is_ok();
    let (account, own) = (session.account.clone(), session.id);
    Ok(Page::view(move || {
        let email = account.email.readable();
        view! {
            <AccountPage title=t!("security-title") lead=t!("security-lead")>
                <Factors account codes_left is_fresh />
                <section class="panel">
                    <h2>{t!("field-password")}</h2>
                    <Form action=ChangePassword::PATH>
                        <Username email />
                        <div class="columns">
                            <PasswordField label=t!("password-current") />
                            <NewPasswordField />
                        </div>
                        <div class="actions">
                            <span class="hint grow">{t!("password-change-consequence")}</span>
                            <button class="button primary">{t!("password-change")}</button>
                        </div>
                    </Form>
                </section>
                <Sessions devices own />
                <Events events />
            </AccountPage>
        }
    }))
}

/// Where password managers look for the page.
pub(super) async fn well_known(_: Visit) -> pforte_core::Result<Page> {
    Ok(Page::Redirect(PATH.to_owned()))
}

#[server(endpoint = "change-password")]
async fn change_password(
    #[server(default)] password: String,
    #[server(default)]
    #[server(rename = "newPassword")]
    new_password: String,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    account::change_password(&visit.call, visit.signed_in()?, &password, &new_password).await?;
    Ok(Goto::page(PATH).saying(t!("password-changed")))
}
