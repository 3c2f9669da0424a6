use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::People;
use pforte_core::mail::editor::{self, Revision, TemplateName};

use super::edit::Which;
use crate::components::{Confirm, Form, Hidden, Table, Time, cells};
use crate::form::{Goto, Refusal};
use crate::pages::admin::Desk;
use crate::pages::admin::frame::who;
use crate::text::t;

#[component]
pub(super) fn History(
    name: TemplateName,
    version: i64,
    history: Vec<Revision>,
    people: People,
    has_own: bool,
) -> impl IntoView {
    let row = |revision: Revision| {
        let earlier = revision.version;
        let keys = revision
            .own_keys
            .iter()
            .map(|key| key.trim_start_matches(&name.key_prefix()).to_owned());
        let own =
            revision.has_own_template.then(|| t!("templates-template")).into_iter().chain(keys);
        let restore = (earlier != version).then(|| {
            view! {
                <div class="tools">
                    <Form action=RestoreTemplate::PATH>
                        <Which name version />
                        <Hidden name="earlier" value=earlier.to_string() />
                        <button class="button" aria-label=format!("{}: {}", t!("template-restore"), t!("template-version", number = earlier))>{t!("template-restore")}</button>
                    </Form>
                </div>
            }
        });
        cells![
            view! { <span>{t!("template-version", number = earlier)}</span><span class="hint">{revision.created_by.map(|id| who(&people, id))}</span> },
            view! { <Time at=revision.created_at.0 /> },
            own.reduce(|all, piece| all + ", " + &piece)
                .unwrap_or_else(|| t!("template-all-inherited")),
            restore,
        ]
    };
    let rows = history.into_iter().map(row).collect();
    let heads = vec![
        t!("template-versions"),
        t!("template-saved-at"),
        t!("templates-from-here"),
        String::new(),
    ];
    let reset = has_own.then(|| {
        view! {
            <Confirm
                id="reset"
                action=ResetTemplate::PATH
                opener=t!("template-reset")
                question=t!("template-reset-question")
                consequence=t!("template-reset-consequence")
                answer=t!("template-reset-answer")
            >
                <Which name version />
            </Confirm>
        }
    });
    view! {
        <div class="spread heading"><h2>{t!("template-history")}</h2>{reset}</div>
        <Table heads rows empty=t!("template-no-history") />
    }
}

#[server(endpoint = "admin/reset-template")]
async fn reset_template() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let (permit, level) = desk.editor()?;
    editor::reset(&permit, &level, desk.id("name")?, desk.version()).await?;
    desk.back(t!("template-was-reset"))
}

#[server(endpoint = "admin/restore-template")]
async fn restore_template() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let (permit, level) = desk.editor()?;
    editor::restore(&permit, &level, desk.id("name")?, desk.id("earlier")?, desk.version()).await?;
    desk.back(t!("template-was-restored"))
}
