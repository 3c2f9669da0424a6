use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};

use super::Language;

pub type Argument<'a> = (&'a str, FluentValue<'a>);

/// Texts in Fluent's format, in both languages.
pub struct Catalog {
    english: FluentBundle<FluentResource>,
    german: FluentBundle<FluentResource>,
}

impl Catalog {
    /// Panics on a syntax error; the sources are part of the program.
    pub fn new(english: &str, german: &str) -> Self {
        Self {
            english: bundle(Language::English, english),
            german: bundle(Language::German, german),
        }
    }

    /// A missing text or argument is a bug: it panics in a debug build and shows the key otherwise.
    pub fn text(&self, language: Language, key: &str, arguments: &[Argument]) -> String {
        let bundle = match language {
            Language::English => &self.english,
            Language::German => &self.german,
        };
        let pattern = bundle.get_message(key).and_then(|message| message.value());
        debug_assert!(pattern.is_some(), "no text `{key}` in {language}");
        let Some(pattern) = pattern else { return key.to_owned() };

        let arguments: FluentArgs = arguments.iter().cloned().collect();
        let mut errors = Vec::new();
        let text = bundle.format_pattern(pattern, Some(&arguments), &mut errors);
        debug_assert!(errors.is_empty(), "text `{key}` in {language}: {errors:?}");
        text.into_owned()
    }
}

fn bundle(language: Language, source: &str) -> FluentBundle<FluentResource> {
    let mut bundle = FluentBundle::new_concurrent(language.code().parse().into_iter().collect());
    // Isolation marks would end up in subjects, titles and whatever the reader copies.
    bundle.set_use_isolating(false);
    let resource = FluentResource::try_new(source.to_owned()).map_err(|(_, errors)| errors);
    bundle.add_resource(resource.expect("valid Fluent")).expect("no key defined twice");
    bundle
}
