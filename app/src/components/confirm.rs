use leptos::prelude::*;

use super::Form;
use crate::text::t;

/// A destructive action behind a question that names its target. A popover needs no script.
#[component]
pub(crate) fn Confirm(
    /// Unique on the page.
    id: String,
    action: &'static str,
    opener: String,
    /// The opener's label with its target, for those who hear it out of context.
    opener_in_full: String,
    question: String,
    consequence: String,
    answer: String,
    /// The form's hidden fields.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (question_id, consequence_id) = (format!("{id}-question"), format!("{id}-consequence"));
    let cancelled = id.clone();
    view! {
        <button type="button" class="button" popovertarget=id.clone() aria-label=opener_in_full>{opener}</button>
        <div
            id=id
            class="dialog"
            popover="auto"
            role="alertdialog"
            aria-labelledby=question_id.clone()
            aria-describedby=consequence_id.clone()
        >
            <p class="question" id=question_id.clone()>{question}</p>
            <p class="lead" id=consequence_id.clone()>{consequence}</p>
            <Form action>
                {children.map(|children| children())}
                <div class="actions">
                    <button type="button" class="button" popovertarget=cancelled popovertargetaction="hide">
                        {t!("cancel")}
                    </button>
                    <button class="button danger">{answer}</button>
                </div>
            </Form>
        </div>
    }
}
