use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::id::SiteId;
use pforte_core::tenant::{self, ApiKey};

use crate::components::{Confirm, Copy, Form, Hidden, TextField, Time};
use crate::form::{Goto, Refusal};
use crate::pages::admin::Desk;
use crate::pages::admin::frame::Panel;
use crate::text::t;
use crate::visit::Visit;

/// The key that has just been made, at the top of the page where it is seen.
#[component]
pub(super) fn NewKey() -> impl IntoView {
    Visit::current().flash.shown_once.first().cloned().map(|key| {
        view! {
            <section class="panel">
                <p class="secret"><code>{key.clone()}</code></p>
                <div class="tools"><Copy text=key label=t!("setup-copy-key") /></div>
            </section>
        }
    })
}

#[component]
pub(super) fn ApiKeys(site: SiteId, keys: Vec<ApiKey>) -> impl IntoView {
    let row = |ApiKey { id, name, ending, created_at, .. }| {
        view! {
            <li>
                <div class="grow">
                    <strong>{name.clone()}</strong>
                    <p class="details"><span>"…"{ending}</span>" "<span><Time at=created_at.0 /></span></p>
                </div>
                <Confirm
                    id=format!("revoke-{id}")
                    action=RevokeApiKey::PATH
                    opener=t!("key-revoke")
                    opener_in_full=format!("{}: {name}", t!("key-revoke"))
                    question=t!("act-question", action = t!("key-revoke"), email = &name)
                    consequence=t!("key-revoke-consequence")
                    answer=t!("act-answer", action = t!("key-revoke"))
                >
                    <Hidden name="key" value=id />
                </Confirm>
            </li>
        }
    };
    view! {
        <Panel title=t!("keys-title") about=t!("keys-about")>
            {(!keys.is_empty()).then(|| view! { <ul class="entries">{keys.into_iter().map(row).collect_view()}</ul> })}
            <Form action=CreateApiKey::PATH instance="key">
                <Hidden name="site" value=site />
                <div class="inline">
                    <TextField name="name" label=t!("key-name") />
                    <div class="actions"><button class="button primary">{t!("key-create")}</button></div>
                </div>
            </Form>
        </Panel>
    }
}

#[server(endpoint = "admin/create-api-key")]
async fn create_api_key(#[server(default)] name: String) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let (_, token) = tenant::create_api_key(&desk.permit()?, desk.id("site")?, &name).await?;
    Ok(Goto { shown_once: vec![token.expose().to_owned()], ..desk.back(t!("key-created"))? })
}

#[server(endpoint = "admin/revoke-api-key")]
async fn revoke_api_key() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    tenant::revoke_api_key(&desk.permit()?, desk.id("key")?).await?;
    desk.back(t!("key-revoked"))
}
