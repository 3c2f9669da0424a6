use leptos::prelude::*;

use super::Form;
use crate::text::t;
use crate::visit::Visit;

/// An action behind a question that names its target. A popover needs no script.
#[component]
pub(crate) fn Confirm(
    /// Unique on the page.
    #[prop(into)]
    id: String,
    action: &'static str,
    opener: String,
    /// The opener's label with its target, for those who hear it out of context.
    #[prop(optional)]
    opener_in_full: Option<String>,
    question: String,
    consequence: String,
    answer: String,
    /// It destroys nothing.
    #[prop(optional)]
    harmless: bool,
    /// The form's fields.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (question_id, consequence_id) = (format!("{id}-question"), format!("{id}-consequence"));
    let (cancelled, instance) = (id.clone(), id.clone());
    // A popover cannot be sent open, so one that was refused stands in the page instead.
    let flash = &Visit::current().flash;
    let was_refused = flash.is_about(action, Some(&id)) && !flash.field_messages.is_empty();
    view! {
        <button type="button" class="button" popovertarget=id.clone() aria-label=opener_in_full hidden=was_refused>{opener}</button>
        <div
            id=id
            class="dialog"
            popover=(!was_refused).then_some("auto")
            role=if harmless { "dialog" } else { "alertdialog" }
            aria-labelledby=question_id.clone()
            aria-describedby=consequence_id.clone()
        >
            <p class="question" id=question_id.clone()>{question}</p>
            <p class="lead" id=consequence_id.clone()>{consequence}</p>
            <Form action instance>
                {children.map(|children| children())}
                <div class="actions">
                    <button type="button" class="button" popovertarget=cancelled popovertargetaction="hide" hidden=was_refused>
                        {t!("cancel")}
                    </button>
                    <button class=if harmless { "button primary" } else { "button danger" }>{answer}</button>
                </div>
            </Form>
        </div>
    }
    .into_any()
}
