use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::account::{self, Account, Preferences};

use crate::components::{Confirm, Form, Hidden, Icon, Shape};
use crate::form::{Goto, Refusal, is_ticked};
use crate::pages::landing;
use crate::text::t;
use crate::visit::Visit;

#[component]
pub(super) fn Factors(account: Account, codes_left: i64, is_fresh: bool) -> impl IntoView {
    let Account { has_authenticator, email_codes, .. } = account;
    let (app_href, app_action) = if has_authenticator {
        ("/2fa/turn-off", t!("factor-turn-off"))
    } else {
        ("/2fa/setup", t!("factor-set-up"))
    };
    let about_email =
        if has_authenticator { t!("factor-email-unused") } else { t!("factor-email-about") };
    view! {
        <ul class="panel rows">
            <Factor shape=Shape::Phone title=t!("factor-app") about=t!("factor-app-about") is_on=has_authenticator>
                <a class="button" href=app_href>{app_action}</a>
            </Factor>
            {has_authenticator.then(|| view! {
                <Factor shape=Shape::Key title=t!("factor-backup") about=t!("factor-backup-left", count = codes_left) is_on=true>
                    <a class="button" href="/2fa/new-backup-codes">{t!("factor-backup-renew")}</a>
                </Factor>
            })}
            <Factor shape=Shape::Envelope title=t!("factor-email") about=about_email is_on=email_codes>
                <EmailCodesSwitch is_on=email_codes is_fresh />
            </Factor>
        </ul>
    }
}

#[component]
fn Factor(
    shape: Shape,
    title: String,
    about: String,
    is_on: bool,
    children: Children,
) -> impl IntoView {
    let (class, state) =
        if is_on { ("badge accent", t!("factor-on")) } else { ("badge", t!("factor-off")) };
    view! {
        <li class="row">
            <span class="emblem"><Icon shape /></span>
            <div class="grow">
                <div class="titled"><h2>{title}</h2><span class=class>{state}</span></div>
                <p class="hint">{about}</p>
            </div>
            {children()}
        </li>
    }
}

#[component]
fn EmailCodesSwitch(is_on: bool, is_fresh: bool) -> impl IntoView {
    if !is_fresh {
        // The password first, so that the choice does not have to be made twice.
        let href = landing::confirm_first(&Visit::current(), super::PATH);
        return view! { <a class="button" href=href>{t!("factor-unlock")}</a> }.into_any();
    }
    if !is_on {
        return view! {
            <Form action=SetEmailCodes::PATH>
                <Hidden name="on" value="1" />
                <button class="button">{t!("factor-turn-on")}</button>
            </Form>
        }
        .into_any();
    }
    view! {
        <Confirm
            id="email-codes-off".to_owned()
            action=SetEmailCodes::PATH
            opener=t!("factor-turn-off")
            opener_in_full=t!("factor-email-turn-off")
            question=t!("factor-email-question")
            consequence=t!("factor-email-consequence")
            answer=t!("factor-email-answer")
        />
    }
    .into_any()
}

#[server(endpoint = "set-email-codes")]
async fn set_email_codes(on: Option<String>) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let typed = Preferences { email_codes: Some(is_ticked(on)), ..Preferences::default() };
    account::change_preferences(&visit.call, visit.signed_in()?, typed).await?;
    Ok(Goto::page(super::PATH).saying(t!("saved")))
}
