use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::invitation::{self, Acceptance};

use super::{Page, landing};
use crate::components::{CardPage, Form, Hidden, NameField, PasswordField, Shape, Username};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let token = visit.query("token").unwrap_or_default();
    let email = invitation::pending(&visit.call, &token).await?.email.readable();
    let site = visit.with_browser_token().call.site.name.clone();
    Ok(Page::view(move || {
        view! {
            <CardPage title=t!("invite-title", site = site) icon=Shape::Envelope lead=t!("invite-lead", email = &email)>
                <Form action=AcceptInvitation::PATH>
                    <Hidden name="token" value=token />
                    <Username email />
                    <PasswordField new=true focus=true />
                    <NameField />
                    <button class="button primary">{t!("register-submit")}</button>
                </Form>
            </CardPage>
        }
    }))
}

#[server(endpoint = "accept-invitation")]
async fn accept_invitation(
    #[server(default)] token: String,
    #[server(default)] password: String,
    #[server(default)] name: String,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let has_role = invitation::pending(&visit.call, &token).await?.role.is_some();
    let outcome = invitation::accept(
        &visit.call,
        Acceptance { token: &token, password: &password, name: &name },
    )
    .await?;
    let landing = visit.landing(has_role.then(|| "/admin".to_owned()));
    Ok(landing::follow(&visit, outcome, landing.as_ref()).await?)
}
