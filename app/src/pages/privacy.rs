//! `/account/privacy`, and the pages behind the links that it mails.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::secret::Token;
use pforte_core::{Error, privacy};

use super::{Page, landing};
use crate::components::{AccountPage, CardPage, Confirm, Form, Hidden, Icon, Shape, TextField};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

const PATH: &str = "/account/privacy";

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let (session, policy) = (visit.signed_in()?, visit.call.policy());
    let (email, may_move) = (session.account.email.readable(), policy.address_change);
    let grace = visit.language().duration(policy.lifetimes.deletion.0);
    let unlock = session
        .require_fresh_password(&visit.call)
        .err()
        .map(|_| landing::confirm_first(&visit, PATH));
    Ok(Page::view(move || {
        // The password first, so that nothing has to be chosen twice.
        let row = |shape, title: String, about: String, label: String, action: AnyView| {
            let action = unlock.clone().map_or(action, |href| {
                view! { <a class="button" href=href>{label}</a> }.into_any()
            });
            view! {
                <li class="row">
                    <span class="emblem"><Icon shape /></span>
                    <div class="grow"><h2>{title}</h2><p class="hint">{about}</p></div>
                    {action}
                </li>
            }
        };
        let download = view! { <a class="button" download="" href="/account/data.json">{t!("privacy-download")}</a> };
        let change = view! {
            <Confirm id="address" action=RequestAddress::PATH opener=t!("privacy-change") question=t!("privacy-address-question")
                consequence=t!("privacy-address-consequence") answer=t!("privacy-address-answer") harmless=true>
                <TextField name="email" kind="email" label=t!("privacy-new-address") />
            </Confirm>
        };
        let delete = view! {
            <Confirm id="delete" action=DeleteAccount::PATH opener=t!("privacy-delete") question=t!("privacy-delete-question", email = &email)
                consequence=t!("privacy-delete-about", lifetime = &grace) answer=t!("act-answer", action = t!("privacy-delete")) />
        };
        let rows = view! {
            {row(Shape::Download, t!("privacy-data"), t!("privacy-data-about"), t!("privacy-download"), download.into_any())}
            {may_move.then(|| row(Shape::Envelope, t!("field-email"), email.clone(), t!("privacy-change"), change.into_any()))}
            {row(Shape::Bin, t!("privacy-deletion"), t!("privacy-delete-about", lifetime = &grace), t!("privacy-delete"), delete.into_any())}
        };
        view! {
            <AccountPage title=t!("privacy-title") lead=t!("privacy-lead")>
                <ul class="panel rows">{rows}</ul>
                <p class="hint">{t!("privacy-cookies")}</p>
            </AccountPage>
        }
    }))
}

pub(super) async fn download(visit: Visit) -> pforte_core::Result<Page> {
    Ok(Page::json_file(&privacy::export_own(&visit.call, visit.signed_in()?).await?))
}

pub(super) async fn confirm_address_page(visit: Visit) -> pforte_core::Result<Page> {
    let token = link_token(visit.query("token"))?;
    let email = privacy::pending_address(&visit.call, &token).await?.readable();
    Ok(Page::view(move || {
        view! { <OneButton title=t!("verify-title") lead=t!("privacy-confirm-lead", email = email) label=t!("verify-submit") action=ConfirmAddress::PATH token /> }
    }))
}

pub(super) async fn keep_account_page(visit: Visit) -> pforte_core::Result<Page> {
    let token = link_token(visit.query("token"))?;
    let email = privacy::pending_deletion(&visit.call, &token).await?.readable();
    Ok(Page::view(move || {
        view! { <OneButton title=t!("keep-title") lead=t!("keep-lead", email = email) label=t!("keep-submit") action=KeepAccount::PATH token /> }
    }))
}

#[component]
fn OneButton(
    title: String,
    lead: String,
    label: String,
    action: &'static str,
    token: Token,
) -> impl IntoView {
    view! {
        <CardPage title icon=Shape::Person lead>
            <Form action><Hidden name="token" value=token.expose() /><button class="button primary">{label}</button></Form>
        </CardPage>
    }
}

pub(super) fn link_token(typed: Option<String>) -> pforte_core::Result<Token> {
    typed.and_then(|token| Token::parse(&token)).ok_or(Error::LinkInvalid)
}

#[server(endpoint = "request-address")]
async fn request_address(#[server(default)] email: String) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let email = privacy::request_address(&visit.call, visit.signed_in()?, &email).await?;
    Ok(Goto::page(PATH).saying(t!("verify-sent-to", email = email.readable())))
}

#[server(endpoint = "confirm-address")]
async fn confirm_address(token: Option<String>) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    privacy::confirm_address(&visit.call, &link_token(token)?).await?;
    Ok(Goto::page(if visit.session.is_some() { "/account" } else { "/login" })
        .saying(t!("privacy-address-changed")))
}

#[server(endpoint = "delete-account")]
async fn delete_account() -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let delete_at = privacy::schedule_deletion(&visit.call, visit.signed_in()?).await?;
    visit.end_session().await?;
    Ok(Goto::page("/login").saying(t!("privacy-deletion-scheduled", date = delete_at.date())))
}

#[server(endpoint = "keep-account")]
async fn keep_account(token: Option<String>) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    privacy::cancel_deletion(&visit.call, &link_token(token)?).await?;
    Ok(Goto::page(landing::sign_in_anew(&visit, None)).saying(t!("keep-done")))
}
