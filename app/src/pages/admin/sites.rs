use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::Permission;
use pforte_core::tenant::{self, SiteEdit, SiteRecord};

use super::frame::{AdminPage, LastEdit, Panel, Save};
use super::{Desk, Page};
use crate::components::{Form, Hidden, Table, TextField, cells};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let sites = tenant::sites(&desk.permit()?).await?;
    let tenant = tenant::get(&desk.staff).await?;
    let people = desk
        .staff
        .people([tenant.edited.created_by, tenant.edited.updated_by].into_iter().flatten())
        .await?;
    let is_agency_staff = desk.may(Permission::ManageTenants);
    desk.view(move || {
        let row = |site: SiteRecord| {
            let href = Desk::current().href(&format!("/admin/site?id={}", site.id));
            cells![view! { <a href=href>{site.name}</a> }, site.url, site.language.own_name()]
        };
        let (rows, version) = (sites.into_iter().map(row).collect(), tenant.edited.version);
        view! {
            <AdminPage title=t!("admin-sites") lead=t!("sites-lead")>
                <Table heads=vec![t!("site-one"), t!("site-url"), t!("account-language")] rows empty=t!("list-no-match") />
                {is_agency_staff.then(|| view! {
                    <Panel title=t!("site-add")>
                        <Form action=AddSite::PATH instance="new">
                            <div class="inline">
                                <TextField name="name" label=t!("device-name") />
                                <TextField name="url" label=t!("site-url") />
                                <div class="actions"><button class="button primary">{t!("site-add")}</button></div>
                            </div>
                        </Form>
                    </Panel>
                    <Panel title=t!("tenant-one") about=t!("tenant-name-about")>
                        <Form action=RenameTenant::PATH instance="tenant">
                            <Hidden name="version" value=version.to_string() />
                            <div class="inline"><TextField name="name" label=t!("device-name") value=tenant.name /><Save /></div>
                        </Form>
                        <LastEdit edited=tenant.edited people />
                    </Panel>
                })}
            </AdminPage>
        }
    })
}

#[server(endpoint = "admin/add-site")]
async fn add_site(name: Option<String>, url: Option<String>) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let site =
        tenant::add_site(&desk.permit()?, &SiteEdit { name, url, ..SiteEdit::default() }).await?;
    Ok(Goto::page(desk.href(&format!("/admin/site?id={}", site.id))).saying(t!("saved")))
}

#[server(endpoint = "admin/rename-tenant")]
async fn rename_tenant(#[server(default)] name: String) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    tenant::rename(&desk.permit()?, &name, desk.version()).await?;
    desk.saved()
}
