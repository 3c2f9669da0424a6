use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::can;
use pforte_core::tenant::{self, Accent, NewTenant, Tenant};

use super::frame::AdminPage;
use super::site::LookFields;
use super::{Desk, Page};
use crate::components::{Form, Table, TextField, Time, cells};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let listed = tenant::list(&desk.permit()?, &desk.visit.filters()).await?;
    desk.view(move || {
        let rows = listed.items.into_iter().map(row).collect();
        view! {
            <AdminPage title=t!("admin-tenants") lead=t!("tenants-lead")>
                <div><a class="button primary" href="/admin/new-tenant">{t!("tenant-new")}</a></div>
                <Table heads=vec![t!("tenant-one"), t!("admin-sites"), t!("edited-created")] rows empty=t!("list-no-match") next_cursor=listed.next_cursor />
            </AdminPage>
        }
    })
}

fn row(Tenant { id, name, is_agency, edited }: Tenant) -> Vec<AnyView> {
    let sites = Visit::current().call.core.sites_of(id);
    cells![
        view! { <span><a href=format!("/admin?tenant={id}")>{name}</a>" "{is_agency.then(|| view! { <span class="badge">{t!("tenant-agency")}</span> })}</span> },
        sites
            .iter()
            .map(|site| view! { <span>{site.url.authority().to_owned()}</span> })
            .collect_view(),
        view! { <Time at=edited.created_at.0 /> },
    ]
}

pub(in crate::pages) async fn new_page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    desk.permit::<can::ManageTenants>()?;
    let language = desk.visit.language();
    desk.view(move || {
        view! {
            <AdminPage title=t!("tenant-new") lead=t!("tenant-new-lead")>
                <section class="panel">
                    <Form action=CreateTenant::PATH upload=true>
                        <LookFields name=String::new() accent=Accent::default().to_string() language logo=None>
                            <TextField name="url" label=t!("site-url") hint=t!("site-url-hint") />
                            <TextField name="adminEmail" kind="email" label=t!("tenant-admin") hint=t!("tenant-admin-hint") />
                        </LookFields>
                        <div class="actions"><button class="button primary">{t!("tenant-create")}</button></div>
                    </Form>
                </section>
            </AdminPage>
        }
    })
}

#[server(endpoint = "admin/create-tenant")]
pub(super) async fn create_tenant(
    #[server(default)] name: String,
    #[server(default)] url: String,
    accent: Option<String>,
    language: Option<String>,
) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let typed = NewTenant {
        name,
        url,
        accent,
        language,
        admin_email: desk.field("adminEmail"),
        logo: desk.visit.uploaded(),
    };
    let created = tenant::create(&desk.permit()?, typed).await?;
    let sites = desk.visit.call.core.sites_of(created.id);
    let url = sites.first().map(|site| format!("{}/login", site.url)).unwrap_or_default();
    Ok(Goto::page(format!("/admin?tenant={}", created.id)).saying(t!(
        "tenant-created",
        name = created.name,
        url = url
    )))
}
