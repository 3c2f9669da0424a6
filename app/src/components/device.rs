use leptos::prelude::*;
use pforte_core::device::{BlockedBy, Device, DeviceSession};

use super::{Icon, Reasons, Time};
use crate::text::t;
use crate::visit::Visit;

/// A row of a device list. The children are its actions and sessions.
#[component]
pub(crate) fn DeviceRow(device: Device, children: Children) -> impl IntoView {
    let language = Visit::current().language();
    let from = &device.whereabouts;
    let described = device.name.as_ref().map(|_| from.user_agent.describe(language));
    let details = [described, from.place_name(language).map(str::to_owned), Some(from.ip.clone())];
    let blocked = device.blocked.map(|by| match by {
        BlockedBy::Holder => t!("device-blocked"),
        BlockedBy::Admin => t!("device-blocked-by-admin"),
    });
    let badges = [
        device.is_current.then(|| ("badge accent", t!("device-current"))),
        device.trusted.then(|| ("badge", t!("device-trusted"))),
        device.bound.then(|| ("badge", t!("device-bound"))),
        blocked.map(|text| ("badge danger", text)),
    ];
    let status =
        if device.sessions.is_empty() { t!("device-signed-out") } else { t!("device-signed-in") };
    view! {
        <li class="row device">
            <span class="emblem"><Icon shape=from.user_agent.kind().into() /></span>
            <div class="grow">
                <div class="titled">
                    <h2>{device.label(language)}</h2>
                    {badges.into_iter().flatten().map(|(class, text)| view! { <span class=class>{text}</span> }).collect_view()}
                </div>
                <p class="details">{details.into_iter().flatten().map(|text| view! { <span>{text}</span>" " }).collect_view()}</p>
                <p class="details">
                    <span>{status}</span>" "
                    <span>{t!("device-last-seen")}" "<Time at=device.last_seen_at /></span>
                </p>
                {children()}
            </div>
        </li>
    }
    .into_any()
}

#[component]
pub(crate) fn SessionSummary(title: String, session: DeviceSession) -> impl IntoView {
    view! {
        <div class="grow">
            <strong>{title}</strong>
            <p class="details">
                <span>{session.whereabouts.describe(Visit::current().language())}</span>" "
                <span>{t!("session-since")}" "<Time at=session.created_at /></span>" "
                <span>{t!("device-last-seen")}" "<Time at=session.last_seen_at /></span>
            </p>
            <Reasons findings=session.findings />
        </div>
    }
    .into_any()
}
