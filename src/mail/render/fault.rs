use std::fmt;

use serde::{Deserialize, Serialize};

use super::expand::{MAX_NESTING, MAX_PLACEHOLDERS};
use crate::language::Language;

/// Why a mail cannot be made of its pieces.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unrenderable {
    MissingTemplate(String),
    MissingKey(String),
    MissingValue(String),
    Loop(String),
    TooDeep(String),
    TooLarge,
    /// Holds how the placeholder begins.
    Unclosed(String),
    /// The code or link that the mail is sent for is left out.
    Useless(String),
    /// Holds what the compiler says.
    Mjml(String),
}

impl Unrenderable {
    pub fn message(&self, language: Language) -> String {
        let (key, name, most) = match self {
            Self::MissingTemplate(name) => ("unrenderable-template", &**name, 0),
            Self::MissingKey(name) => ("unrenderable-key", &**name, 0),
            Self::MissingValue(name) => ("unrenderable-value", &**name, 0),
            Self::Loop(name) => ("unrenderable-loop", &**name, 0),
            Self::TooDeep(name) => ("unrenderable-deep", &**name, MAX_NESTING),
            Self::TooLarge => ("unrenderable-large", "", MAX_PLACEHOLDERS),
            Self::Unclosed(start) => ("unrenderable-unclosed", &**start, 0),
            Self::Useless(name) => ("unrenderable-useless", &**name, 0),
            Self::Mjml(cause) => ("unrenderable-mjml", &**cause, 0),
        };
        language.text(key, &[("name", name.to_owned().into()), ("most", most.into())])
    }
}

impl fmt::Display for Unrenderable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(Language::English))
    }
}

/// A fault, and the mail that it shows in. That may be another than the one being edited.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TemplateFault {
    pub cause: Unrenderable,
    pub template: String,
    pub language: Option<Language>,
    /// The tenant or site whose own pieces it comes with.
    pub at: Option<String>,
}

impl TemplateFault {
    pub fn message(&self, language: Language) -> String {
        let place = [
            Some(language.name_of("template", &self.template)),
            self.language.map(|language| language.own_name().to_owned()),
            self.at.clone(),
        ];
        let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let cause = self.cause.message(language);
        language.text("unrenderable", &[("place", place.into()), ("cause", cause.into())])
    }
}

impl From<TemplateFault> for crate::Error {
    fn from(fault: TemplateFault) -> Self {
        Self::Unrenderable(Box::new(fault))
    }
}
