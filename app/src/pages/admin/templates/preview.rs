//! The editor's form is posted into sandboxed frames, so nothing typed is lost and no script is needed.

use leptos::prelude::*;
use pforte_core::language::Language;
use pforte_core::mail::Content;
use pforte_core::mail::editor::{self, TemplateName};
use pforte_core::{Error, Result};

use super::edit;
use crate::islands::LivePreview;
use crate::pages::admin::Desk;
use crate::pages::{PREVIEW_PATH, Page};
use crate::text::t;
use crate::visit::Visit;

const BAR: &str = "margin:0;padding:10px 14px;font:14px/1.4 system-ui,sans-serif;color:#191d1c;overflow-wrap:anywhere;";

#[component]
pub(super) fn Previews(name: TemplateName) -> impl IntoView {
    let desk = Desk::current();
    let preview = |(place, language): (usize, Language)| {
        let (code, frame) = (language.code(), format!("preview-{}", language.code()));
        let url = desk.href(&format!(
            "{PREVIEW_PATH}?name={}&level={}&language={code}",
            name.as_str(),
            desk.level()
        ));
        let title = t!("preview-title", language = language.own_name());
        let test = (place == 0).then(|| {
            view! { <button class="button" formaction=url.clone() formtarget=frame.clone() name="send" value="1">{t!("preview-send")}</button> }
        });
        view! {
            <div class="preview">
                <div class="spread heading">
                    <h2>{title.clone()}</h2>
                    <div class="tools">
                        <button class="button refresh" formaction=url.clone() formtarget=frame.clone()>{t!("preview-update")}</button>
                        {test}
                    </div>
                </div>
                <div class="frames"><iframe name=frame title=title sandbox="" src=url></iframe></div>
            </div>
        }
    };
    view! { <div class="previews">{Language::ALL.into_iter().enumerate().map(preview).collect_view()}<LivePreview /></div> }
}

pub(in crate::pages) async fn page(visit: Visit) -> Result<Page> {
    let desk = Desk::open(visit).await?;
    let ((permit, level), name) = (desk.editor()?, desk.id("name")?);
    let language = desk
        .field("language")
        .and_then(|code| Language::from_tag(&code))
        .unwrap_or(desk.visit.language());
    let edit = edit::read(&desk, name);
    let shown = async {
        let sent_to = match desk.visit.posted("send") {
            Some(_) => Some(editor::send_test(&permit, &level, name, &edit).await?.readable()),
            None => None,
        };
        Ok::<_, Error>((editor::preview(&level, name, &edit, language).await?, sent_to))
    };
    let html = match shown.await {
        Ok((content, sent_to)) => Owner::new().with(|| {
            provide_context(desk.visit.clone());
            framed(content, sent_to)
        }),
        Err(error) if error.is_ours() => return Err(error),
        Err(error) => refusal(&error, desk.visit.language()),
    };
    // The frame may load images from this host only, which serves every site's logo.
    Ok(Page::Sandboxed(html.replace(&format!("src=\"{}/", level.site().url), "src=\"/")))
}

fn bar(role: &'static str, background: &str, text: String) -> String {
    view! { <p role=role style=format!("{BAR}background:{background}")>{text}</p> }.to_html()
}

fn refusal(error: &Error, language: Language) -> String {
    let at_field = error.field_messages(language).into_iter().next();
    bar(
        "alert",
        "#fbe9e7",
        at_field.map_or_else(
            || error.message(language),
            |(field, message)| format!("{field}: {message}"),
        ),
    )
}

/// The HTML part, between the subject and the text part.
fn framed(Content { subject, plain, mut html }: Content, sent_to: Option<String>) -> String {
    let sent = sent_to.map(|email| bar("status", "#dff3e6", t!("preview-sent", email = email)));
    let above =
        sent.unwrap_or_default() + &bar("note", "#fff", t!("preview-subject", subject = subject));
    let below = view! {
        <details style=format!("{BAR}background:#fff")>
            <summary>{t!("mailbox-text-part")}</summary>
            <pre style="white-space:pre-wrap">{plain}</pre>
        </details>
    };
    let body = html.find("<body").and_then(|tag| Some(tag + html[tag..].find('>')? + 1));
    html.insert_str(body.unwrap_or_default(), &above);
    html + &below.to_html()
}
