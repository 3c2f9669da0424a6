use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::Permission;
use pforte_core::account::{Account, State};
use pforte_core::device::Device;
use pforte_core::sign_in::SignIn;

use super::actions::EndUserSessions;
use crate::components::{Confirm, DeviceRow, Form, Hidden, SessionSummary, SignInSummary};
use crate::pages::admin::Desk;
use crate::pages::admin::devices::{BlockSwitch, Rebind, UndoRebind};
use crate::pages::admin::frame::Panel;
use crate::pages::admin::sign_ins::Decide;
use crate::text::t;

#[component]
pub(super) fn Devices(
    account: Account,
    devices: Vec<Device>,
    sign_ins: Vec<SignIn>,
    is_open: bool,
) -> impl IntoView {
    let (desk, id, email) = (Desk::current(), account.id, account.email.readable());
    let [may_manage, may_end] = [Permission::ManageDevices, Permission::EndSessions]
        .map(|permission| is_open && desk.may(permission));
    let language = desk.visit.language();
    let rows = devices.into_iter().map(|device| {
        let label = device.label(language);
        let sessions = device.sessions.iter().cloned().map(|session| {
            let (own, origin) = (session.id, session.whereabouts.describe(language));
            let end = may_end.then(|| view! {
                <Confirm
                    id=format!("end-{own}")
                    action=EndUserSessions::PATH
                    opener=t!("session-end")
                    opener_in_full=t!("session-end-named", device = &label)
                    question=t!("session-end-question", device = &label)
                    consequence=t!("session-end-consequence", origin = origin)
                    answer=t!("session-end-answer")
                >
                    <Hidden name="account" value=id /><Hidden name="session" value=own />
                </Confirm>
            });
            view! { <li><SessionSummary title=t!("session-title") session />{end}</li> }
        }).collect_view();
        let switch = may_manage.then(|| view! { <div class="tools"><BlockSwitch device=device.id label is_blocked=device.blocked.is_some() /></div> });
        view! { <DeviceRow device><ul class="entries">{sessions}</ul>{switch}</DeviceRow> }
    }).collect::<Vec<_>>();
    let rebinding = (may_manage && account.state == State::Active).then(|| match account.must_rebind {
        true => view! {
            <Form action=UndoRebind::PATH><Hidden name="account" value=id /><button class="button">{t!("rebinding-undo")}</button></Form>
        }.into_any(),
        false => view! {
            <Confirm
                id="rebind"
                action=Rebind::PATH
                opener=t!("rebinding-force")
                question=t!("act-question", action = t!("rebinding-force"), email = &email)
                consequence=t!("rebinding-consequence")
                answer=t!("act-answer", action = t!("rebinding-force"))
            >
                <Hidden name="account" value=id />
            </Confirm>
        }.into_any(),
    });
    let has_signed_in = !sign_ins.is_empty();
    let sign_ins = sign_ins
        .into_iter()
        .map(|sign_in| {
            let decide = may_manage
                .then(|| view! { <Decide sign_in=sign_in.clone() email=email.clone() /> });
            view! { <li><SignInSummary sign_in />{decide}</li> }
        })
        .collect_view();
    view! {
        <div class="spread heading"><h2>{t!("devices-title")}</h2><div class="tools">{rebinding}</div></div>
        {if rows.is_empty() {
            view! { <p class="panel empty">{t!("user-no-devices")}</p> }.into_any()
        } else {
            view! { <ul class="panel rows">{rows}</ul> }.into_any()
        }}
        {has_signed_in.then(|| view! { <Panel title=t!("sign-ins-title")><ul class="entries">{sign_ins}</ul></Panel> })}
    }
    .into_any()
}
