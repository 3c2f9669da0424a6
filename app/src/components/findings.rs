use leptos::prelude::*;
use pforte_core::risk::Level;
use pforte_core::sign_in::{Ending, Findings, SignIn, Step};

use super::Time;
use crate::text::t;
use crate::visit::Visit;

/// What a sign-in was asked for and why. Nothing, if there is nothing to say.
#[component]
pub(crate) fn Reasons(findings: Findings) -> impl IntoView {
    let reasons = findings.reasons(Visit::current().language()).join(" ");
    let asked = findings.challenge.map(|challenge| match challenge.step {
        Step::Approval => t!("asked-for-approval"),
        _ => t!("asked-for-code"),
    });
    (!reasons.is_empty())
        .then(|| view! { <p class="hint">{asked.map(|asked| asked + " ")}{reasons}</p> })
}

#[component]
pub(crate) fn RiskBadge(findings: Findings) -> impl IntoView {
    findings.risk.filter(|risk| risk.score > 0).map(|risk| {
        let class = match risk.level {
            Level::Low => "badge",
            Level::Medium => "badge warning",
            Level::High => "badge danger",
        };
        let level = risk.level.describe(Visit::current().language());
        view! { <span class=class>{t!("risk-badge", level = level, score = risk.score)}</span> }
    })
}

#[component]
pub(crate) fn SignInSummary(sign_in: SignIn) -> impl IntoView {
    let visit = Visit::current();
    let (language, ending) = (visit.language(), sign_in.ending(visit.call.now()));
    view! {
        <div class="grow">
            <div class="titled">
                <strong class:alarming=ending == Ending::Blocked>{ending.describe(language)}</strong>
                <RiskBadge findings=sign_in.findings.clone() />
            </div>
            <p class="details">
                <span><Time at=sign_in.created_at /></span>" "
                <span>{sign_in.from.user_agent.describe(language)}</span>" "
                <span>{sign_in.from.describe(language)}</span>
            </p>
            <Reasons findings=sign_in.findings />
        </div>
    }
    .into_any()
}
