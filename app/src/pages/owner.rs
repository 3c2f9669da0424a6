//! The pages behind the links that the server's console prints.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::secret::Token;
use pforte_core::{Error, owner};

use super::{Page, landing};
use crate::components::{
    CardPage, EmailField, Form, Hidden, NewPasswordField, PasswordField, Shape, Username,
};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn first_page(visit: Visit) -> pforte_core::Result<Page> {
    let token = visit.query("token").unwrap_or_default();
    if !owner::may_claim(&visit.call, &token).await? {
        return Err(Error::LinkInvalid);
    }
    Ok(Page::view(move || {
        view! {
            <CardPage title=t!("owner-title") icon=Shape::Shield lead=t!("owner-lead")>
                <Form action=ClaimOwner::PATH>
                    <Hidden name="token" value=token />
                    <EmailField focus=true />
                    <PasswordField new=true />
                    <button class="button primary">{t!("code-submit")}</button>
                </Form>
            </CardPage>
        }
    }))
}

pub(super) async fn rescue_page(visit: Visit) -> pforte_core::Result<Page> {
    let token =
        visit.query("token").and_then(|token| Token::parse(&token)).ok_or(Error::LinkInvalid)?;
    let email = owner::pending_rescue(&visit.call, &token).await?.email.readable();
    Ok(Page::view(move || {
        let lead = t!("rescue-lead", email = &email);
        view! {
            <CardPage title=t!("rescue-title") icon=Shape::Key lead>
                <Form action=RescueOwner::PATH>
                    <Hidden name="token" value=token.expose() />
                    <Username email />
                    <NewPasswordField focus=true />
                    <button class="button primary">{t!("code-submit")}</button>
                </Form>
            </CardPage>
        }
    }))
}

#[server(endpoint = "claim-owner")]
async fn claim_owner(
    #[server(default)] token: String,
    #[server(default)] email: String,
    #[server(default)] password: String,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let outcome =
        owner::claim_first(&visit.call, &token, &email, &password, visit.language()).await?;
    Ok(landing::follow(&visit, outcome, None).await?)
}

#[server(endpoint = "rescue-owner")]
async fn rescue_owner(
    #[server(default)] token: String,
    #[server(default)]
    #[server(rename = "newPassword")]
    new_password: String,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let outcome =
        owner::rescue(&visit.call, &Token::parse(&token).ok_or(Error::LinkInvalid)?, &new_password)
            .await?;
    Ok(landing::follow(&visit, outcome, None).await?)
}
