//! From templates, keys and values to a subject, a text part and an HTML part.

mod expand;
mod fault;
mod pieces;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use fault::{TemplateFault, Unrenderable};
pub(super) use pieces::{Pieces, Template};

/// What `{{ custom.name }}` stands for. A value is text: it is never expanded.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Values(BTreeMap<String, String>);

impl Values {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub fn set_if_missing(&mut self, name: &str, value: &str) {
        self.0.entry(name.to_owned()).or_insert_with(|| value.to_owned());
    }

    pub fn set(&mut self, name: &str, value: impl Into<String>) {
        self.0.insert(name.to_owned(), value.into());
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Content {
    pub subject: String,
    pub plain: String,
    pub html: String,
}
