use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::Error;
use pforte_core::device::{self, Device};

use super::Page;
use crate::components::{AccountPage, Confirm, Hidden, Icon, Time};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let devices = device::list(&visit.call, visit.signed_in()?).await?;
    let sessions: usize = devices.iter().map(|device| device.sessions.len()).sum();
    let trust_lasts = visit.language().duration(visit.call.policy().lifetimes.device_trust.0);
    Ok(Page::view(move || {
        view! {
            <AccountPage title=t!("devices-title") lead=t!("devices-lead")>
                <ul class="panel rows">
                    {devices.into_iter().map(|device| view! { <DeviceRow device /> }).collect_view()}
                </ul>
                <p class="hint">{t!("devices-about-trust", lifetime = trust_lasts)}</p>
                {(sessions > 1).then(|| view! { <EndOthers count=sessions - 1 /> })}
            </AccountPage>
        }
    }))
}

#[component]
fn DeviceRow(device: Device) -> impl IntoView {
    let language = Visit::current().language();
    let label = device.label(language);
    let ip = device.whereabouts.ip.clone();
    let place = device.whereabouts.place_name(language).map(str::to_owned);
    let origin = device.whereabouts.describe(language);
    let consequence = if device.is_current {
        t!("device-remove-consequence-current")
    } else {
        t!("device-remove-consequence", origin = origin)
    };
    let status =
        if device.sessions.is_empty() { t!("device-signed-out") } else { t!("device-signed-in") };
    view! {
        <li class="row">
            <span class="emblem"><Icon shape=device.whereabouts.user_agent.kind().into() /></span>
            <div class="grow">
                <div class="titled">
                    <h2>{label.clone()}</h2>
                    {device.is_current.then(|| view! { <span class="badge accent">{t!("device-current")}</span> })}
                    {device.trusted.then(|| view! { <span class="badge">{t!("device-trusted")}</span> })}
                </div>
                <p class="details">{place.map(|place| view! { <span>{place}</span>" " })}<span>{ip}</span></p>
                <p class="details">
                    <span>{status}</span>" "
                    <span>{t!("device-last-seen")}" "<Time at=device.last_seen_at /></span>
                </p>
            </div>
            <Confirm
                id=format!("remove-{}", device.id)
                action=RemoveDevice::PATH
                opener=t!("device-remove")
                opener_in_full=t!("device-remove-named", device = &label)
                question=t!("device-remove-question", device = &label)
                consequence
                answer=t!("device-remove-answer")
            >
                <Hidden name="device" value=device.id />
            </Confirm>
        </li>
    }
}

#[component]
fn EndOthers(count: usize) -> impl IntoView {
    view! {
        <div>
            <Confirm
                id="end-others".to_owned()
                action=EndOtherSessions::PATH
                opener=t!("sessions-end-others")
                opener_in_full=t!("sessions-end-others")
                question=t!("sessions-end-others-question", count = count)
                consequence=t!("sessions-end-others-consequence")
                answer=t!("sessions-end-others-answer")
            />
        </div>
    }
}

#[server(endpoint = "end-other-sessions")]
async fn end_other_sessions() -> Result<Goto, Refusal> {
    let visit = Visit::current();
    pforte_core::session::end_others(&visit.call, visit.signed_in()?).await?;
    Ok(Goto::page("/account/devices").saying(t!("sessions-others-ended")))
}

#[server(endpoint = "remove-device")]
async fn remove_device(#[server(default)] device: String) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let session = visit.signed_in()?;
    let device = device.parse().map_err(|_| Error::NotFound)?;
    device::remove(&visit.call, session, device).await?;
    let page = if device == session.device_id { "/login" } else { "/account/devices" };
    Ok(Goto::page(page).saying(t!("device-removed")))
}
