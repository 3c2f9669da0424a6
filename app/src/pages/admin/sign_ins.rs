use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::Permission;
use pforte_core::error::Fault;
use pforte_core::sign_in::{self, Ending, SignIn};

use super::frame::{AdminPage, Tabs, account_link, who};
use super::{Desk, Page};
use crate::components::{Confirm, Hidden, SignInSummary, Table, cells};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let listed = sign_in::watched(&desk.permit()?, &desk.visit.filters()).await?;
    let people = desk
        .staff
        .people(listed.items.iter().map(|sign_in| sign_in.account_id).collect::<Vec<_>>())
        .await?;
    let may_decide = desk.may(Permission::ManageDevices);
    desk.view(move || {
        let row = |sign_in: SignIn| {
            let email = who(&people, sign_in.account_id);
            let decide = may_decide.then(|| view! { <Decide sign_in=sign_in.clone() email /> });
            cells![account_link(&people, sign_in.account_id), view! { <SignInSummary sign_in /> }, decide]
        };
        let rows = listed.items.into_iter().map(row).collect();
        view! {
            <AdminPage title=t!("admin-sign-ins") lead=t!("watched-lead")>
                <Tabs tabs=vec![("risky", t!("chart-risky")), ("waiting", t!("tile-approvals"))] />
                <Table heads=vec![t!("list-account"), t!("watched-sign-in"), String::new()] rows empty=t!("watched-empty") next_cursor=listed.next_cursor />
            </AdminPage>
        }
    })
}

/// Nothing, unless it waits for an approval.
#[component]
pub(super) fn Decide(sign_in: SignIn, email: String) -> impl IntoView {
    let id = sign_in.id;
    let choices = [
        ("approve", t!("approve-approve"), t!("watched-approve-consequence")),
        ("block", t!("approve-block"), t!("watched-block-consequence")),
    ];
    let button = |(decision, label, consequence): (&'static str, String, String)| {
        view! {
            <Confirm
                id=format!("{decision}-{id}")
                action=DecideAsAdmin::PATH
                opener=label.clone()
                question=t!("act-question", action = &label, email = &email)
                consequence
                answer=t!("act-answer", action = label.clone())
                harmless=decision == "approve"
            >
                <Hidden name="signIn" value=id /><Hidden name="decision" value=decision />
            </Confirm>
        }
    };
    (sign_in.ending(Visit::current().call.now()) == Ending::AwaitsApproval)
        .then(|| view! { <div class="tools">{choices.map(button)}</div> })
}

#[server(endpoint = "admin/decide-sign-in")]
async fn decide_as_admin(#[server(default)] decision: String) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let permit = desk.permit()?;
    let decision = decision.parse().map_err(|_| Fault::NotAChoice.at("decision"))?;
    sign_in::decide_as_admin(&permit, desk.id("signIn")?, decision).await?;
    desk.back(t!("watched-decided"))
}
