//! `/account/devices`.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::device::{self, BlockedBy, Change, Device};
use pforte_core::id::SessionId;
use pforte_core::sign_in::{self, SignIn};
use pforte_core::{Error, session};

use super::security::SessionRow;
use super::{Page, landing};
use crate::components::{AccountPage, Confirm, DeviceRow, Form, Hidden, SignInSummary, TextField};
use crate::form::{Goto, Refusal, is_ticked};
use crate::text::t;
use crate::visit::Visit;

const PATH: &str = "/account/devices";

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let (call, session) = (&visit.call, visit.signed_in()?);
    let devices = device::list(call, session).await?;
    let sign_ins = sign_in::recent(call, session).await?;
    let sessions: usize = devices.iter().map(|device| device.sessions.len()).sum();
    let trust_lasts = visit.language().duration(call.policy().lifetimes.device_trust.0);
    let binding = &call.policy().binding;
    let limit = binding.enabled.then_some(binding.devices.get());
    let (own, is_fresh) = (session.id, session.require_fresh_password(call).is_ok());
    Ok(Page::view(move || {
        view! {
            <AccountPage title=t!("devices-title") lead=t!("devices-lead")>
                {limit.map(|count| view! { <p class="callout">{t!("devices-about-binding", count = count)}</p> })}
                <ul class="panel rows">
                    {devices.into_iter().map(|device| view! { <OwnDevice device own is_fresh /> }).collect_view()}
                </ul>
                <p class="hint">{t!("devices-about-trust", lifetime = trust_lasts)}</p>
                {(sessions > 1).then(|| view! { <EndOthers count=sessions - 1 /> })}
                <RecentSignIns sign_ins />
            </AccountPage>
        }
    }))
}

#[component]
fn OwnDevice(device: Device, own: SessionId, is_fresh: bool) -> impl IntoView {
    let label = device.label(Visit::current().language());
    let sessions = device.sessions.iter().cloned().map(|session| {
        view! { <SessionRow title=t!("session-title") label=label.clone() is_own=session.id == own session /> }
    }).collect_view();
    let count = device.sessions.len();
    view! {
        <DeviceRow device=device.clone()>
            {(count > 0).then(|| view! {
                <details>
                    <summary>{t!("device-sessions", count = count)}</summary>
                    <ul class="entries">{sessions}</ul>
                </details>
            })}
            <div class="tools">
                {device.blocked.is_none().then(|| view! {
                    <Rename device=device.clone() />
                    <TrustSwitch device=device.clone() is_fresh />
                })}
                {(device.blocked != Some(BlockedBy::Admin)).then(|| view! { <Remove device /> })}
            </div>
        </DeviceRow>
    }
}

#[component]
fn Rename(device: Device) -> impl IntoView {
    let label = device.label(Visit::current().language());
    let name = device.name.as_ref().map(|name| name.as_str().to_owned()).unwrap_or_default();
    view! {
        <Confirm
            id=format!("rename-{}", device.id)
            action=RenameDevice::PATH
            opener=t!("device-rename")
            opener_in_full=t!("device-rename-named", device = &label)
            question=t!("device-rename-named", device = &label)
            consequence=t!("device-rename-consequence")
            answer=t!("save")
            harmless=true
        >
            <Hidden name="device" value=device.id />
            <TextField name="name" label=t!("device-name") value=name />
        </Confirm>
    }
}

#[component]
fn TrustSwitch(device: Device, is_fresh: bool) -> impl IntoView {
    let visit = Visit::current();
    let label = device.label(visit.language());
    let (text, in_full) = if device.trusted {
        (t!("device-untrust"), t!("device-untrust-named", device = label))
    } else {
        (t!("device-trust"), t!("device-trust-named", device = label))
    };
    if !device.trusted && !is_fresh {
        let href = landing::confirm_first(&visit, PATH);
        return view! { <a class="button" href=href aria-label=in_full>{text}</a> }.into_any();
    }
    view! {
        <Form action=TrustDevice::PATH>
            <Hidden name="device" value=device.id />
            <Hidden name="trusted" value=if device.trusted { "0" } else { "1" } />
            <button class="button" aria-label=in_full>{text}</button>
        </Form>
    }
    .into_any()
}

#[component]
fn Remove(device: Device) -> impl IntoView {
    let language = Visit::current().language();
    let (label, origin) = (device.label(language), device.whereabouts.describe(language));
    let consequence = match device.blocked {
        Some(_) => t!("device-remove-consequence-blocked", origin = origin),
        None if device.is_current => t!("device-remove-consequence-current"),
        None => t!("device-remove-consequence", origin = origin),
    };
    view! {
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

#[component]
fn RecentSignIns(sign_ins: Vec<SignIn>) -> impl IntoView {
    let rows = sign_ins.into_iter().map(|sign_in| view! { <li><SignInSummary sign_in /></li> });
    view! {
        <section class="panel">
            <h2>{t!("sign-ins-title")}</h2>
            <ul class="entries">{rows.collect_view()}</ul>
        </section>
    }
}

#[server(endpoint = "end-other-sessions")]
async fn end_other_sessions() -> Result<Goto, Refusal> {
    let visit = Visit::current();
    session::end_others(&visit.call, visit.signed_in()?).await?;
    Ok(Goto::page(PATH).saying(t!("sessions-others-ended")))
}

#[server(endpoint = "remove-device")]
async fn remove_device(#[server(default)] device: String) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let session = visit.signed_in()?;
    let device = device.parse().map_err(|_| Error::NotFound)?;
    device::remove(&visit.call, session, device).await?;
    let page = if device == session.device_id { "/login" } else { PATH };
    Ok(Goto::page(page).saying(t!("device-removed")))
}

#[server(endpoint = "rename-device")]
async fn rename_device(
    #[server(default)] device: String,
    #[server(default)] name: String,
) -> Result<Goto, Refusal> {
    change(&device, Change { name: Some(&name), trusted: None }).await
}

#[server(endpoint = "trust-device")]
async fn trust_device(
    #[server(default)] device: String,
    trusted: Option<String>,
) -> Result<Goto, Refusal> {
    change(&device, Change { name: None, trusted: Some(is_ticked(trusted)) }).await
}

async fn change(device: &str, typed: Change<'_>) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let session = visit.signed_in()?;
    device::change(&visit.call, session, device.parse().map_err(|_| Error::NotFound)?, typed)
        .await?;
    Ok(Goto::page(PATH).saying(t!("saved")))
}
