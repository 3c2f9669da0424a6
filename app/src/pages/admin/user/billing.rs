use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::account::admin::Record;
use pforte_core::calendar::Moment;
use pforte_core::plan::{self, Grant, PlanEdit, Standing, Status};
use pforte_core::usage::{self, Spending};

use super::Subject;
use crate::components::{Form, SelectField, TextField};
use crate::form::{Goto, Refusal};
use crate::pages::admin::Desk;
use crate::pages::admin::frame::{Panel, Save};
use crate::pages::billing::{grant_text, status_text};
use crate::pages::limits::{CapFields, posted_cap};
use crate::text::t;

#[component]
pub(super) fn Billing(record: Record, standing: Standing, spending: Spending) -> impl IntoView {
    let date = |at: Option<Moment>| at.map(|at| at.0.date()).unwrap_or_default();
    let plans = ["FREE", "PRO"].map(|plan| (plan.to_owned(), plan.to_owned())).to_vec();
    let statuses = [Status::Active, Status::Cancelled, Status::PastDue]
        .map(|status| (status.to_string(), status_text(status)))
        .to_vec();
    let overrides: Vec<_> = standing
        .entitlements
        .keys()
        .map(|name| (name.clone(), standing.overrides.get(name).copied().map(grant_text)))
        .collect();
    let spent =
        t!("user-spent", amount = Desk::current().visit.language().dollars(spending.spent_usd));
    let for_cap = record.clone();
    view! {
        <Panel title=t!("billing-plan")>
            <Form action=SetPlan::PATH>
                <Subject record />
                <div class="columns">
                    <SelectField name="plan" label=t!("billing-plan") options=plans selected=standing.subscribed.to_string() />
                    <SelectField name="status" label=t!("user-state") options=statuses selected=standing.status.to_string() />
                    <TextField name="renewsAt" kind="date" label=t!("billing-renews") value=date(standing.renews_at) />
                    <TextField name="proUntil" kind="date" label=t!("billing-granted-until") value=date(standing.pro_until) />
                    {overrides.into_iter().map(|(name, own)| view! {
                        <TextField name=format!("overrides.{name}") label=name value=own.unwrap_or_default() hint=t!("user-override-hint") />
                    }).collect_view()}
                </div>
                <Save />
            </Form>
        </Panel>
        <Panel title=t!("limits-title") about=spent>
            <Form action=SetCap::PATH>
                <Subject record=for_cap />
                <CapFields spending />
                <Save />
            </Form>
        </Panel>
    }
    .into_any()
}

#[server(endpoint = "admin/set-plan")]
async fn set_plan() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let permit = desk.permit()?;
    let overrides = desk.staff.call().site.entitlements.keys().filter_map(|name| {
        let field = format!("overrides.{name}");
        let typed = desk.field(&field).filter(|typed| !typed.trim().is_empty())?;
        Some(Grant::parse(&typed).map(|own| (name.clone(), own)).map_err(|fault| fault.at(&field)))
    });
    let typed = PlanEdit {
        version: desk.version(),
        plan: desk.field("plan"),
        status: desk.field("status"),
        renews_at: desk.field("renewsAt"),
        pro_until: desk.field("proUntil"),
        overrides: Some(overrides.collect::<Result<_, _>>()?),
    };
    plan::edit_as_admin(&permit, desk.id("account")?, &typed).await?;
    desk.saved()
}

#[server(endpoint = "admin/set-cap")]
async fn set_cap() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let typed = usage::CapEdit { version: desk.version(), ..posted_cap(&desk.visit) };
    usage::set_cap_as_admin(&desk.permit()?, desk.id("account")?, &typed).await?;
    desk.saved()
}
