use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::can;
use pforte_core::plan::{self, Entitlement, EntitlementEdit, Grant};

use super::frame::{AdminPage, Panel};
use super::{Desk, Page};
use crate::components::{Confirm, Form, Hidden, Table, TextField, cells};
use crate::form::{Goto, Refusal};
use crate::pages::billing::grant_text;
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let (version, entitlements) = plan::entitlements(&desk.permit::<can::ManagePlans>()?).await?;
    desk.view(move || {
        let rows = entitlements.into_iter().map(|(name, entitlement)| row(name, entitlement, version)).collect();
        view! {
            <AdminPage title=t!("admin-plans") lead=t!("plans-lead")>
                <Table heads=vec![t!("entitlement-one"), "FREE".to_owned(), "PRO".to_owned(), String::new()] rows empty=t!("plans-empty") />
                <Panel title=t!("entitlement-add") about=t!("entitlement-about")>
                    <Form action=DefineEntitlement::PATH>
                        <div class="inline">
                            <TextField name="name" label=t!("device-name") />
                            <TextField name="free" label="FREE".to_owned() />
                            <TextField name="pro" label="PRO".to_owned() />
                            <div class="actions"><button class="button primary">{t!("entitlement-add")}</button></div>
                        </div>
                    </Form>
                </Panel>
            </AdminPage>
        }
    })
}

fn row(name: String, Entitlement { free, pro }: Entitlement, version: i64) -> Vec<AnyView> {
    let (to_edit, to_remove) = (name.clone(), name.clone());
    let actions = view! {
        <div class="tools">
            <Confirm
                id=format!("edit-{name}")
                action=DefineEntitlement::PATH
                opener=t!("entitlement-edit")
                opener_in_full=format!("{}: {name}", t!("entitlement-edit"))
                question=name.clone()
                consequence=t!("entitlement-about")
                answer=t!("save")
                harmless=true
            >
                <Hidden name="name" value=to_edit /><Hidden name="version" value=version.to_string() />
                <TextField name="free" label="FREE".to_owned() value=grant_text(free) />
                <TextField name="pro" label="PRO".to_owned() value=grant_text(pro) />
            </Confirm>
            <Confirm
                id=format!("remove-{name}")
                action=RemoveEntitlement::PATH
                opener=t!("device-remove")
                opener_in_full=t!("device-remove-named", device = &name)
                question=t!("device-remove-question", device = &name)
                consequence=t!("entitlement-remove-consequence")
                answer=t!("act-answer", action = t!("device-remove"))
            >
                <Hidden name="name" value=to_remove />
            </Confirm>
        </div>
    };
    cells![view! { <code>{name}</code> }, grant_text(free), grant_text(pro), actions]
}

#[server(endpoint = "admin/define-entitlement")]
async fn define_entitlement(#[server(default)] name: String) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let permit = desk.permit()?;
    let grant = |field| {
        Grant::parse(&desk.field(field).unwrap_or_default()).map_err(|fault| fault.at(field))
    };
    plan::define(
        &permit,
        &EntitlementEdit {
            version: desk.version(),
            name,
            free: grant("free")?,
            pro: grant("pro")?,
        },
    )
    .await?;
    desk.saved()
}

#[server(endpoint = "admin/remove-entitlement")]
async fn remove_entitlement(#[server(default)] name: String) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    plan::undefine(&desk.permit()?, &name).await?;
    desk.saved()
}
