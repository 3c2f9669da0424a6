//! `/account/limits`.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::language::Language;
use pforte_core::usage::{self, CapEdit, Spending};

use super::Page;
use crate::components::{AccountPage, Checkbox, Form, TextField, Time};
use crate::form::{Goto, Refusal, is_ticked};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let spending = usage::spending(&visit.call, &visit.signed_in()?.account).await?;
    let language = visit.language();
    Ok(Page::view(move || {
        let Spending { spent_usd, forecast_usd, monthly_cap_usd, resets_at, .. } = spending;
        let gauge = monthly_cap_usd.map(|cap| {
            let percent = spent_usd.percent_of(cap);
            view! { <label class="gauge">{t!("limits-used", percent = percent, cap = language.dollars(cap))}<progress max="100" value=percent></progress></label> }
        });
        view! {
            <AccountPage title=t!("limits-title") lead=t!("limits-lead")>
                <section class="panel">
                    <dl class="facts">
                        <div><dt>{t!("limits-spent")}</dt><dd class="figure">{language.dollars(spent_usd)}</dd></div>
                        <div><dt>{t!("limits-forecast")}</dt><dd class="figure">{language.dollars(forecast_usd)}</dd></div>
                    </dl>
                    {gauge}
                    <p class="hint">{t!("limits-resets")}" "<Time at=resets_at.0 /></p>
                </section>
                <section class="panel">
                    <Form action=SetOwnCap::PATH>
                        <CapFields spending />
                        <div class="actions"><button class="button primary">{t!("save")}</button></div>
                    </Form>
                </section>
            </AccountPage>
        }
    }))
}

#[component]
pub(super) fn CapFields(spending: Spending) -> impl IntoView {
    let mark = if Visit::current().language() == Language::German { "," } else { "." };
    let cap =
        spending.monthly_cap_usd.map(|cap| cap.to_string().replace('.', mark)).unwrap_or_default();
    view! {
        <TextField name="monthlyCapUsd" label=t!("limits-cap") value=cap hint=t!("limits-cap-hint") />
        <Checkbox name="hardStop" label=t!("limits-hard-stop") ticked=spending.hard_stop />
    }
}

/// Takes `12,50` and `$12.50` too. `1,000` and a German `1.000` are refused: they could mean one or a thousand.
pub(super) fn posted_cap(visit: &Visit) -> CapEdit {
    let read = |typed: String| {
        let typed = typed.replace(['$', ' ', '\u{a0}'], "");
        let thousands = if visit.language() == Language::German { '.' } else { ',' };
        let is_ambiguous = typed.rsplit_once(thousands).is_some_and(|(_, end)| end.len() == 3);
        typed.replace([',', '.'], if is_ambiguous { "," } else { "." })
    };
    CapEdit {
        monthly_cap_usd: visit.param("monthlyCapUsd").map(read),
        hard_stop: Some(is_ticked(visit.param("hardStop"))),
        version: None,
    }
}

#[server(endpoint = "set-own-cap")]
async fn set_own_cap() -> Result<Goto, Refusal> {
    let visit = Visit::current();
    usage::set_own_cap(&visit.call, visit.signed_in()?, &posted_cap(&visit)).await?;
    Ok(Goto::page("/account/limits").saying(t!("saved")))
}
