//! Importing by upload: choose a file, look at what it would do, then do it.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::id::UploadId;
use pforte_core::transfer::{self, Report, Sample, Upload};

use super::frame::{AdminPage, Panel, role_names};
use super::{Desk, Page};
use crate::components::{FileField, Form, Hidden, Icon, ReloadsItself, Shape, Table, cells};
use crate::form::{Goto, Refusal};
use crate::islands::Waiter;
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let permit = desk.permit()?;
    let upload = match desk.field("id") {
        Some(_) => Some((desk.id("id")?, transfer::upload(&permit, desk.id("id")?).await?)),
        None => None,
    };
    desk.view(move || {
        if matches!(upload, Some((_, Upload::Running { .. }))) {
            provide_context(ReloadsItself);
        }
        let content = match upload {
            None => view! { <Choose /> }.into_any(),
            Some((id, Upload::Previewed(report))) => view! { <Outcome report to_start=Some(id) /> }.into_any(),
            Some((_, Upload::Done(report))) => view! { <Outcome report to_start=None /> }.into_any(),
            Some((_, Upload::Running { percent })) => view! {
                <section class="panel">
                    <Waiter text=t!("import-running") state=percent.to_string() />
                    <label class="gauge">{format!("{percent} %")}<progress max="100" value=percent></progress></label>
                </section>
            }.into_any(),
            Some((id, Upload::Stalled)) => view! {
                <p class="callout warning"><Icon shape=Shape::Warning />{t!("import-stalled")}</p>
                <Start id label=t!("code-submit") />
            }.into_any(),
        };
        view! { <AdminPage title=t!("admin-import") lead=t!("import-lead")>{content}</AdminPage> }
    })
}

#[component]
fn Choose() -> impl IntoView {
    view! {
        <Panel title=t!("import-choose") about=t!("import-columns")>
            <Form action=UploadAccounts::PATH upload=true>
                <FileField name="file" label=t!("import-file") hint=t!("import-file-hint") accept=".csv,.tsv,.txt,.json,.jsonl,.ndjson" />
                <div class="actions"><button class="button primary">{t!("import-preview")}</button></div>
            </Form>
        </Panel>
    }
}

#[component]
fn Start(id: UploadId, label: String) -> impl IntoView {
    view! {
        <Form action=StartImport::PATH>
            <Hidden name="upload" value=id />
            <div class="actions">
                <a class="button" href=Desk::current().href("/admin/import")>{t!("cancel")}</a>
                <button class="button primary">{label}</button>
            </div>
        </Form>
    }
}

#[component]
fn Outcome(report: Report, to_start: Option<UploadId>) -> impl IntoView {
    let desk = Desk::current();
    let language = desk.visit.language();
    let Report { imported, existing, refused, refusals, samples, notes, ignored_columns } = report;
    let (class, state, fresh) = match to_start {
        Some(_) => ("callout", t!("import-is-preview"), t!("import-to-import")),
        None => ("callout success", t!("import-is-done"), t!("import-imported")),
    };
    let tiles = [(fresh, imported), (t!("import-existing"), existing), (t!("import-refused"), refused)]
        .map(|(label, count)| view! { <div class="panel"><span class="hint">{label}</span><strong>{count}</strong></div> });
    let mut notes: Vec<String> =
        notes.into_iter().map(|(note, count)| note.describe(count, language)).collect();
    notes.extend(
        (!ignored_columns.is_empty())
            .then(|| t!("import-ignored", columns = ignored_columns.join(", "))),
    );
    let unnamed = refused - refusals.len() as u64;
    let refusals = (refused > 0).then(|| view! {
        <Panel title=t!("import-refused") about=t!("import-refused-about")>
            <ul class="entries">{refusals.iter().map(|refusal| view! { <li>{refusal.describe(language)}</li> }).collect_view()}</ul>
            {(unnamed > 0).then(|| view! { <p class="hint">{t!("import-more", count = unnamed)}</p> })}
        </Panel>
    });
    let row = |sample: Sample| {
        cells![
            view! { {sample.email}<span class="hint">{sample.name}</span> },
            sample.state.describe(language),
            role_names(sample.roles.iter().map(String::as_str)),
            sample.plan,
            sample.valid_until,
        ]
    };
    let heads = vec![
        t!("import-first"),
        t!("user-state"),
        t!("user-roles"),
        t!("billing-plan"),
        t!("account-licence-end"),
    ];
    let onward = match to_start.filter(|_| imported > 0) {
        Some(id) => view! { <Start id label=t!("import-start", count = imported) /> }.into_any(),
        None => view! { <div class="actions"><a class="button" href=desk.href("/admin/import")>{t!("import-another")}</a></div> }.into_any(),
    };
    view! {
        <p class=class role="status">{state}</p>
        <div class="tiles">{tiles}</div>
        {notes.into_iter().map(|note| view! { <p class="hint">{note}</p> }).collect_view()}
        {refusals}
        <Table heads rows=samples.into_iter().map(row).collect() empty=t!("import-nothing") />
        {onward}
    }
}

#[server(endpoint = "admin/upload-accounts")]
pub(super) async fn upload_accounts() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let id = transfer::keep(&desk.permit()?, desk.visit.uploaded().unwrap_or_default()).await?;
    Ok(Goto::page(desk.href(&format!("/admin/import?id={id}"))))
}

#[server(endpoint = "admin/start-import")]
async fn start_import() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let (permit, id) = (desk.permit()?, desk.id("upload")?);
    transfer::begin_import(permit, id).await?;
    Ok(Goto::page(desk.href(&format!("/admin/import?id={id}"))))
}
