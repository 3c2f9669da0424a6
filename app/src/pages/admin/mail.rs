//! The mail queue.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::mail::queue::{self, Entry, Status};

use super::frame::{AdminPage, or_any, readable};
use super::{Desk, Page};
use crate::components::{FilterBar, Form, Hidden, SelectField, Table, TextField, Time, cells};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let (listed, faults) =
        desk.or_faults(queue::list(&desk.permit()?, &desk.visit.filters()).await)?;
    desk.view(move || {
        let language = Visit::current().language();
        let states =
            or_any(Status::ALL.iter().map(|state| (state.to_string(), state.describe(language))));
        let heads =
            vec![t!("queue-recipient"), t!("queue-asked-at"), t!("user-state"), String::new()];
        let rows = listed.items.into_iter().map(row).collect();
        view! {
            <AdminPage title=t!("admin-mail") lead=t!("queue-lead")>
                <FilterBar faults>
                    <TextField name="recipient" kind="email" label=t!("queue-recipient") />
                    <SelectField name="state" label=t!("user-state") options=states />
                </FilterBar>
                <Table heads rows empty=t!("queue-empty") next_cursor=listed.next_cursor />
            </AdminPage>
        }
    })
}

fn row(entry: Entry) -> Vec<AnyView> {
    let language = Visit::current().language();
    let (to, kind) = (readable(&entry.recipient), entry.describe_kind(language));
    let (class, can_retry) = match entry.state {
        Status::Sent => ("badge accent", false),
        Status::Waiting => ("badge warning", false),
        Status::Failed | Status::Unrenderable => ("badge danger", true),
        Status::Expired => ("badge", false),
    };
    let retry = can_retry.then(|| {
        let label = format!("{}: {kind}, {to}", t!("queue-retry"));
        view! {
            <div class="tools">
                <Form action=RetryMail::PATH>
                    <Hidden name="mail" value=entry.id />
                    <button class="button" aria-label=label>{t!("queue-retry")}</button>
                </Form>
            </div>
        }
    });
    cells![
        view! { <span>{to}</span><span class="hint">{kind}</span> },
        view! { <Time at=entry.created_at.0 /> },
        view! { <span class=class>{entry.state.describe(language)}</span>{entry.cause.map(|cause| view! { <span class="hint cause">{cause}</span> })} },
        retry,
    ]
}

#[server(endpoint = "admin/retry-mail")]
async fn retry_mail() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    queue::retry(&desk.permit()?, desk.id("mail")?).await?;
    desk.back(t!("queue-retrying"))
}
