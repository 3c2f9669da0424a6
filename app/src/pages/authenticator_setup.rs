//! `/2fa/setup`, by choice or as a step of signing in, and the backup codes that follow it.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::authenticator::{self, BackupCodes, Enrolment};
use pforte_core::secret::Token;
use pforte_core::sign_in::{self, Step};
use pforte_core::tenant::Landing;
use pforte_core::{Error, Result};

use super::{Page, landing, security};
use crate::components::{CardPage, Checkbox, CodeField, Copy, Form, Hidden, Shape};
use crate::form::{Goto, Refusal, is_ticked};
use crate::text::t;
use crate::visit::{Cookie, Visit};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    Choice,
    Required,
    Replacing,
}

pub(super) async fn page(visit: Visit) -> Result<Page> {
    let visit = visit.with_browser_token();
    let landing = visit.landing(visit.query("next"));
    let (enrolment, token, reason) = match (waiting_attempt(&visit).await?, &visit.session) {
        (Some((token, reason)), _) => {
            (sign_in::begin_setup(&visit.call, &token).await?, Some(token), reason)
        }
        (None, Some(session)) if session.account.has_authenticator => {
            return Ok(Page::Redirect(security::PATH.to_owned()));
        }
        (None, Some(session)) => {
            let reason = if session.account.must_have_authenticator() {
                Reason::Required
            } else {
                Reason::Choice
            };
            (authenticator::begin_setup(&visit.call, session).await?, None, reason)
        }
        // That page explains an attempt that is over, and sends anyone else to sign in.
        (None, None) => {
            return Ok(Page::Redirect(landing::carrying("/2fa/verify", landing.as_ref())));
        }
    };
    Ok(Page::view(move || view! { <Setup enrolment token reason landing /> }))
}

async fn waiting_attempt(visit: &Visit) -> Result<Option<(Token, Reason)>> {
    let Some(token) = visit.jar.token(Cookie::Attempt) else { return Ok(None) };
    match sign_in::waiting(&visit.call, &token).await {
        Ok(Some(waiting)) if waiting.step == Step::TotpSetup => Ok(Some((
            token,
            if waiting.is_replacing { Reason::Replacing } else { Reason::Required },
        ))),
        Err(failure) if failure.is_ours() => Err(failure),
        _ => Ok(None),
    }
}

#[component]
fn Setup(
    enrolment: Enrolment,
    token: Option<Token>,
    reason: Reason,
    landing: Option<Landing>,
) -> impl IntoView {
    let lead = match reason {
        Reason::Choice => t!("setup-lead"),
        Reason::Required => t!("setup-lead-required"),
        Reason::Replacing => t!("setup-lead-replacing"),
    };
    let Enrolment { key, otpauth_url, qr_svg } = enrolment;
    let groups: Vec<_> = key.as_bytes().chunks(4).map(String::from_utf8_lossy).collect();
    let grouped = groups.join(" ");
    let is_signing_in = token.is_some();
    let token = token.as_ref().map(Token::expose).unwrap_or_default().to_owned();
    let next = landing::field_value(landing.as_ref());
    view! {
        <CardPage title=t!("setup-title") lead>
            <h2>{t!("setup-scan")}</h2>
            <div class="qr" role="img" aria-label=t!("setup-qr") inner_html=qr_svg></div>
            <p class="hint">{t!("setup-or-type")}</p>
            <p class="secret"><code>{grouped}</code></p>
            <div class="pair">
                <Copy text=key label=t!("setup-copy-key") />
                <a class="button" href=otpauth_url>{t!("setup-open-app")}</a>
            </div>
            <Form action=FinishSetup::PATH>
                <Hidden name="token" value=token />
                <Hidden name="next" value=next />
                <CodeField label=t!("setup-code") hint=None focus=false />
                {is_signing_in.then(|| view! { <Checkbox name="trust" label=t!("code-trust") ticked=true /> })}
                <button class="button primary">{t!("setup-submit")}</button>
            </Form>
            {(reason == Reason::Choice).then(|| view! { <p class="aside"><a href=security::PATH>{t!("cancel")}</a></p> })}
        </CardPage>
    }
}

#[server(endpoint = "finish-setup")]
async fn finish_setup(
    token: Option<String>,
    #[server(default)] code: String,
    trust: Option<String>,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let landing = visit.landing(next);
    let Some(token) = token else {
        let codes = authenticator::finish_setup(&visit.call, visit.signed_in()?, &code).await?;
        return Ok(show_codes(
            &visit,
            codes,
            landing.as_ref().map_or(security::PATH, Landing::as_str),
        ));
    };
    let token = Token::parse(&token).ok_or(Error::AttemptOver)?;
    let (codes, outcome) =
        sign_in::finish_setup(&visit.call, &token, &code, Some(is_ticked(trust))).await?;
    let afterwards = landing::follow(&visit, outcome, landing.as_ref()).await?;
    Ok(show_codes(&visit, codes, &afterwards.location))
}

pub(super) fn show_codes(visit: &Visit, codes: BackupCodes, afterwards: &str) -> Goto {
    let page = landing::carrying("/2fa/backup-codes", visit.call.site.landing(afterwards).as_ref());
    Goto { shown_once: codes.0, ..Goto::page(page) }
}

pub(super) async fn codes_page(visit: Visit) -> Result<Page> {
    let onward = landing::destination(visit.landing(visit.query("next")).as_ref());
    let codes = visit.flash.shown_once.clone();
    if codes.is_empty() {
        return Ok(Page::Redirect(onward));
    }
    let list = codes.join("\n");
    let file = format!("data:text/plain,{}%0A", list.replace('\n', "%0A"));
    let file_name = format!("{}-backup-codes.txt", visit.call.site.url.host());
    Ok(Page::view(move || {
        view! {
            <CardPage title=t!("codes-title") icon=Shape::Shield lead=t!("codes-lead")>
                <ul class="secret codes">
                    {codes.into_iter().map(|code| view! { <li><code>{code}</code></li> }).collect_view()}
                </ul>
                <div class="pair">
                    <Copy text=list label=t!("codes-copy") />
                    <a class="button" href=file download=file_name>{t!("codes-download")}</a>
                </div>
                <a class="button primary" href=onward>{t!("codes-saved")}</a>
            </CardPage>
        }
    }))
}
