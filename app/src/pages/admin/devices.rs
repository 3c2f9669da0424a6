//! Who is online, blocked devices, and forced re-binding.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::binding::{self, Rebinding, Scope};
use pforte_core::device::{self, Sighting};
use pforte_core::id::DeviceId;

use super::frame::{AdminPage, Panel, Tabs, account_link};
use super::{Desk, Page};
use crate::components::{Confirm, Form, Hidden, Table, Time, cells};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let (permit, filters, language) = (desk.permit()?, desk.visit.filters(), desk.visit.language());
    let is_blocked = filters.text("show") == Some("blocked");
    let listed = if is_blocked {
        device::blocked(&permit, &filters).await?
    } else {
        device::online(&permit, &filters).await?
    };
    let people = desk
        .staff
        .people(listed.items.iter().map(|one| one.account_id).collect::<Vec<_>>())
        .await?;
    let rebinding = match desk.permit() {
        Ok(permit) => Some(binding::rebinding(&permit).await?),
        Err(_) => None,
    };
    let own = desk.staff.id();
    desk.view(move || {
        let row = |Sighting { account_id, device_id, name, from, at, .. }| {
            let label = name.map_or_else(|| from.user_agent.describe(language), |name| name.as_str().to_owned());
            let may_switch = rebinding.is_some() && Some(account_id) != own;
            cells![
                account_link(&people, account_id),
                view! { {label.clone()}<span class="hint">{from.describe(language)}</span> },
                view! { <Time at /> },
                may_switch.then(|| view! { <div class="tools"><BlockSwitch device=device_id label is_blocked /></div> }),
            ]
        };
        let rows = listed.items.into_iter().map(row).collect();
        let (when, empty) = if is_blocked { (t!("device-blocked"), t!("blocked-empty")) } else { (t!("device-last-seen"), t!("online-empty")) };
        view! {
            <AdminPage title=t!("devices-title") lead=t!("online-lead")>
                <Tabs tabs=vec![("online", t!("online-title")), ("blocked", t!("device-blocked"))] />
                <Table heads=vec![t!("list-account"), t!("approve-device"), when, String::new()] rows empty next_cursor=listed.next_cursor />
                {rebinding.map(|state| view! { <RebindingPanel state /> })}
            </AdminPage>
        }
    })
}

#[component]
fn RebindingPanel(state: Rebinding) -> impl IntoView {
    let (Rebinding { waiting, rebound }, tenant) =
        (state, Desk::current().staff.call().site.tenant_name.clone());
    let progress = t!("rebinding-progress", done = rebound, all = waiting + rebound);
    view! {
        <Panel title=t!("rebinding-title") about=t!("rebinding-about")>
            {(waiting + rebound > 0).then(|| view! { <label class="gauge">{progress}<progress max=waiting + rebound value=rebound></progress></label> })}
            <div class="tools">
                <Form action=Rebind::PATH instance="dry-run">
                    <Hidden name="dryRun" value="1" />
                    <button class="button">{t!("rebinding-dry-run")}</button>
                </Form>
                <Confirm
                    id="rebind"
                    action=Rebind::PATH
                    opener=t!("rebinding-force")
                    question=t!("rebinding-question", tenant = tenant.clone())
                    consequence=t!("rebinding-consequence")
                    answer=t!("act-answer", action = t!("rebinding-force"))
                />
                {(waiting > 0).then(|| view! { <Form action=UndoRebind::PATH><button class="button">{t!("rebinding-undo")}</button></Form> })}
            </div>
        </Panel>
    }
}

#[component]
pub(super) fn BlockSwitch(device: DeviceId, label: String, is_blocked: bool) -> impl IntoView {
    let (verb, consequence) = if is_blocked {
        (t!("device-unblock"), t!("device-unblock-consequence"))
    } else {
        (t!("approve-block"), t!("device-block-consequence"))
    };
    // A device with two sessions is listed twice.
    let id = format!("block-{}", Visit::current().call.core.new_id::<DeviceId>());
    view! {
        <Confirm
            id
            action=BlockDevice::PATH
            opener=verb.clone()
            opener_in_full=format!("{verb}: {label}")
            question=t!("act-question", action = &verb, email = &label)
            consequence
            answer=t!("act-answer", action = verb.clone())
            harmless=is_blocked
        >
            <Hidden name="device" value=device /><Hidden name="blocked" value=if is_blocked { "0" } else { "1" } />
        </Confirm>
    }
}

#[server(endpoint = "admin/block-device")]
async fn block_device() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    device::set_blocked(&desk.permit()?, desk.id("device")?, desk.is_ticked("blocked")).await?;
    desk.saved()
}

fn scope(desk: &Desk) -> pforte_core::Result<Scope> {
    desk.field("account").map_or(Ok(Scope::Tenant), |_| desk.id("account").map(Scope::Account))
}

#[server(endpoint = "admin/rebind")]
pub(super) async fn rebind() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let dry_run = desk.is_ticked("dryRun");
    let report = binding::rebind(&desk.permit()?, scope(&desk)?, dry_run, drop).await?;
    desk.back(match dry_run {
        true => t!("rebinding-would", marked = report.marked, skipped = report.skipped),
        false => t!(
            "rebinding-report",
            marked = report.marked,
            skipped = report.skipped,
            failed = report.failed
        ),
    })
}

#[server(endpoint = "admin/undo-rebind")]
pub(super) async fn undo_rebind() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let count = binding::undo(&desk.permit()?, scope(&desk)?, false).await?;
    desk.back(t!("rebinding-undone", count = count))
}
