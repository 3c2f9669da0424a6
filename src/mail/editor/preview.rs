//! A change as it would look, with made-up values and without saving it.

use super::change::Draft;
use super::check::sample_values;
use super::layers::Layers;
use super::{Edit, Editor, Level, TemplateName};
use crate::account::store;
use crate::address::Email;
use crate::language::Language;
use crate::mail::render::Content;
use crate::mail::{TemplateFault, prepare, site_values};
use crate::{Error, Result};

pub async fn preview(
    level: &Level,
    name: TemplateName,
    edit: &Edit,
    language: Language,
) -> Result<Content> {
    let draft = Draft::read(name, edit).await?;
    let reader = &mut level.call.reader();
    let layers = Layers::load(reader, level).await?;
    let own = draft.applied(&layers, level, name);
    let pieces = layers.with_own(level, name, own).pieces(level, language);
    let logo = site_values::logo_path(reader, &level.call.site).await?;
    let samples = sample_values(&level.call, logo.as_deref(), language)?;
    let (kind, values) =
        samples.iter().find(|(kind, _)| *kind == name.shown_in()).ok_or(Error::NotFound)?;
    let fault = |cause| TemplateFault {
        cause,
        template: name.0.to_owned(),
        language: Some(language),
        at: None,
    };
    Ok(pieces.render(kind, values).map_err(fault)?)
}

/// Mails it in every language to the editor, and returns that address.
pub async fn send_test(
    editor: &Editor,
    level: &Level,
    name: TemplateName,
    edit: &Edit,
) -> Result<Email> {
    let mut contents = Vec::new();
    for language in Language::ALL {
        let content = preview(level, name, edit, language).await?;
        contents.push((
            language,
            Content { subject: format!("[Test] {}", content.subject), ..content },
        ));
    }
    let (home, mut tx) = (editor.home_call(), editor.begin().await?);
    let to = store::find(home, &mut tx, editor.id().ok_or(Error::Forbidden)?).await?;
    for (language, content) in contents {
        prepare::queue_rendered(
            home,
            &mut tx,
            &to,
            &level.call.site,
            (name.shown_in(), language),
            content,
        )
        .await?;
    }
    tx.commit().await?;
    Ok(to.email)
}
