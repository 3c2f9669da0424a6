use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::audit::Event;
use pforte_core::device::{Device, DeviceSession};
use pforte_core::id::SessionId;
use pforte_core::{Error, session};

use crate::components::{Confirm, Hidden, SessionSummary, Time};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

#[component]
pub(super) fn Sessions(devices: Vec<Device>, own: SessionId) -> impl IntoView {
    let language = Visit::current().language();
    let sessions = devices.iter().flat_map(|device| {
        device.sessions.iter().map(|session| (device.label(language), session.clone()))
    });
    let rows = sessions
        .map(|(label, session)| view! { <SessionRow title=label.clone() label is_own=session.id == own session /> })
        .collect_view();
    view! {
        <section class="panel">
            <h2>{t!("sessions-title")}</h2>
            <ul class="entries">{rows}</ul>
        </section>
    }
}

#[component]
pub(in crate::pages) fn SessionRow(
    title: String,
    label: String,
    session: DeviceSession,
    is_own: bool,
) -> impl IntoView {
    let origin = session.whereabouts.describe(Visit::current().language());
    let id = session.id;
    let action = if is_own {
        view! { <span class="badge accent">{t!("session-current")}</span> }.into_any()
    } else {
        view! {
            <Confirm
                id=format!("end-{}", session.id)
                action=EndSession::PATH
                opener=t!("session-end")
                opener_in_full=t!("session-end-named", device = &label)
                question=t!("session-end-question", device = &label)
                consequence=t!("session-end-consequence", origin = &origin)
                answer=t!("session-end-answer")
            >
                <Hidden name="session" value=id />
            </Confirm>
        }
        .into_any()
    };
    view! {
        <li>
            <SessionSummary title session />
            {action}
        </li>
    }
}

#[component]
pub(super) fn Events(events: Vec<Event>) -> impl IntoView {
    let language = Visit::current().language();
    let row = |event: Event| {
        view! {
            <li>
                <div class="grow">
                    <span>{event.action.describe(language)}</span>
                    <p class="details">
                        <span><Time at=event.at /></span>" "
                        {(!event.from.ip.is_empty()).then(|| view! {
                            <span>{event.from.user_agent.describe(language)}</span>" "
                            <span>{event.from.describe(language)}</span>
                        })}
                    </p>
                </div>
            </li>
        }
    };
    view! {
        <section class="panel">
            <h2>{t!("events-title")}</h2>
            <ul class="entries">{events.into_iter().map(row).collect_view()}</ul>
        </section>
    }
}

#[server(endpoint = "end-session")]
async fn end_session(
    #[server(default)] session: String,
    #[server(rename = "_page")] page: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let own = visit.signed_in()?;
    session::end_other(&visit.call, own, session.parse().map_err(|_| Error::SessionNotFound)?)
        .await?;
    Ok(Goto::page(visit.back_to(page, super::PATH)).saying(t!("session-ended")))
}
