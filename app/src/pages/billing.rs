//! `/account/billing`.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::plan::{self, Grant, Plan, Standing, Status};

use super::Page;
use crate::components::{AccountPage, Confirm, Form, Hidden, Table, Time, cells};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

const PATH: &str = "/account/billing";

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let standing = plan::standing(&visit.call, &visit.signed_in()?.account);
    let offered = visit.call.site.entitlements.clone();
    Ok(Page::view(move || {
        let rows: Vec<_> = offered
            .into_iter()
            .map(|(name, plans)| {
                let own = standing.entitlements.get(&name).copied().map(grant_text);
                cells![
                    name.replace('_', " "),
                    view! { <strong>{own}</strong> },
                    grant_text(plans.free),
                    grant_text(plans.pro)
                ]
            })
            .collect();
        let heads = vec![
            t!("entitlement-one"),
            t!("billing-yours"),
            Plan::Free.to_string(),
            Plan::Pro.to_string(),
        ];
        view! {
            <AccountPage title=t!("billing-plan") lead=t!("billing-lead")>
                <section class="panel">
                    <Facts standing=standing.clone() />
                    <Choices standing />
                </section>
                {(!rows.is_empty()).then(|| view! { <Table heads rows empty=String::new() /> })}
            </AccountPage>
        }
    }))
}

#[component]
fn Facts(standing: Standing) -> impl IntoView {
    let renewal = if standing.status == Status::Cancelled {
        t!("billing-ends")
    } else {
        t!("billing-renews")
    };
    let dates = [
        (renewal, standing.renews_at),
        (t!("billing-trial-ends"), standing.trial_ends_at),
        (t!("billing-granted-until"), standing.pro_until),
    ];
    let dates = dates.map(|(name, at)| {
        at.map(|at| view! { <div><dt>{name}</dt><dd><Time at=at.0 /></dd></div> })
    });
    let class = if standing.status == Status::Active { "badge accent" } else { "badge warning" };
    view! {
        <dl class="facts">
            <div><dt>{t!("billing-plan")}</dt><dd class="figure">{standing.plan.to_string()}</dd></div>
            <div><dt>{t!("user-state")}</dt><dd><span class=class>{status_text(standing.status)}</span></dd></div>
            {dates}
        </dl>
    }
}

#[component]
fn Choices(standing: Standing) -> impl IntoView {
    let visit = Visit::current();
    let lifetime = visit.language().duration(visit.call.policy().lifetimes.trial.0);
    let trial = standing.may_start_trial.then(|| view! {
        <Form action=StartTrial::PATH><button class="button">{t!("billing-try", lifetime = lifetime)}</button></Form>
    });
    let switch = match (standing.subscribed, standing.status) {
        (_, status) if !standing.may_switch || status == Status::PastDue => view! { <p class="hint grow">{t!("billing-ask")}</p> }.into_any(),
        (Plan::Pro, Status::Active) => view! {
            <Confirm id="free" action=ChoosePlan::PATH opener=t!("billing-to-free") question=t!("billing-to-free-question")
                consequence=t!("billing-to-free-consequence") answer=t!("act-answer", action = t!("billing-to-free"))>
                <Hidden name="plan" value="FREE" />
            </Confirm>
        }.into_any(),
        _ => view! {
            <Form action=ChoosePlan::PATH><Hidden name="plan" value="PRO" /><button class="button primary">{t!("billing-to-pro")}</button></Form>
        }.into_any(),
    };
    view! { <div class="actions">{switch}{trial}</div> }
}

pub(super) fn grant_text(grant: Grant) -> String {
    match grant {
        Grant::Switch(true) => t!("factor-on"),
        Grant::Switch(false) => t!("factor-off"),
        Grant::Number(number) => number.to_string(),
    }
}

pub(super) fn status_text(status: Status) -> String {
    match status {
        Status::Active => t!("billing-active"),
        Status::Cancelled => t!("billing-cancelled"),
        Status::PastDue => t!("billing-past-due"),
    }
}

#[server(endpoint = "choose-plan")]
async fn choose_plan(#[server(default)] plan: String) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    plan::choose(&visit.call, visit.signed_in()?, &plan).await?;
    Ok(Goto::page(PATH).saying(t!("saved")))
}

#[server(endpoint = "start-trial")]
async fn start_trial() -> Result<Goto, Refusal> {
    let visit = Visit::current();
    plan::start_trial(&visit.call, visit.signed_in()?).await?;
    Ok(Goto::page(PATH).saying(t!("billing-trial-started")))
}
