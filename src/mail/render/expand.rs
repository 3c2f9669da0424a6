//! Fills `{{ placeholders }}` in a single pass, so that nothing filled in is read again.

use super::{Content, Pieces, Unrenderable, Values};

pub(super) const MAX_NESTING: usize = 8;
/// Bounds the work of keys that each use another many times.
pub(super) const MAX_PLACEHOLDERS: usize = 10_000;
const MAX_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Plain,
    Html,
}

impl Pieces {
    pub fn render(&self, kind: &str, values: &Values) -> Result<Content, Unrenderable> {
        Ok(Content {
            subject: self.part("content.subject", Format::Plain, kind, values)?,
            plain: self.part("content.layout", Format::Plain, kind, values)?,
            html: self.part("content.layout", Format::Html, kind, values)?,
        })
    }

    pub fn render_key(
        &self,
        key: &str,
        kind: &str,
        values: &Values,
    ) -> Result<String, Unrenderable> {
        self.part(key, Format::Plain, kind, values)
    }

    fn part(
        &self,
        placeholder: &str,
        format: Format,
        kind: &str,
        values: &Values,
    ) -> Result<String, Unrenderable> {
        let mut part = Part {
            pieces: self,
            kind,
            values,
            format,
            open: Vec::new(),
            filled: 0,
            out: String::new(),
        };
        part.placeholder(placeholder).map(|()| part.out)
    }
}

struct Part<'a> {
    pieces: &'a Pieces,
    kind: &'a str,
    values: &'a Values,
    format: Format,
    /// The placeholders being filled, outermost first.
    open: Vec<String>,
    filled: usize,
    out: String,
}

impl Part<'_> {
    fn placeholder(&mut self, name: &str) -> Result<(), Unrenderable> {
        self.filled += 1;
        if self.filled > MAX_PLACEHOLDERS || self.out.len() > MAX_BYTES {
            return Err(Unrenderable::TooLarge);
        }
        if let Some(value) = name.strip_prefix("custom.") {
            let value = self.values.0.get(value);
            self.text(value.ok_or_else(|| Unrenderable::MissingValue(name.to_owned()))?);
            return Ok(());
        }
        if self.open.iter().any(|open| open == name) {
            return Err(Unrenderable::Loop(name.to_owned()));
        }
        if self.open.len() > MAX_NESTING {
            return Err(Unrenderable::TooDeep(name.to_owned()));
        }
        self.open.push(name.to_owned());
        match name {
            "content.layout" => self.template("layout"),
            "content.signature" => self.template("signature"),
            "content.template" => self.template(self.kind),
            "content.subject" => self.key(&format!("email.{}.subject", self.kind)),
            "content.logo" => self.logo(),
            key => self.key(key),
        }?;
        self.open.pop();
        Ok(())
    }

    fn template(&mut self, name: &str) -> Result<(), Unrenderable> {
        let template = self.pieces.templates.get(name);
        let template = template.ok_or_else(|| Unrenderable::MissingTemplate(name.to_owned()))?;
        let source = if self.format == Format::Html { &template.html } else { &template.plain };
        self.expand(source.trim_end(), |part, markup| part.out.push_str(markup))
    }

    /// Nothing in the text part, or for a site without one.
    fn logo(&mut self) -> Result<(), Unrenderable> {
        if self.format == Format::Plain || self.values.get("logo_url").is_none_or(str::is_empty) {
            return Ok(());
        }
        let image = r#"<img src="{{ custom.logo_url }}" alt="" height="32" style="height:32px;margin-right:10px;border:0;vertical-align:middle">"#;
        self.expand(image, |part, markup| part.out.push_str(markup))
    }

    /// A key is text, not markup, since the same wording serves both parts.
    fn key(&mut self, name: &str) -> Result<(), Unrenderable> {
        let wording = self.pieces.keys.get(name);
        self.expand(wording.ok_or_else(|| Unrenderable::MissingKey(name.to_owned()))?, Self::text)
    }

    fn expand(
        &mut self,
        mut source: &str,
        literal: fn(&mut Self, &str),
    ) -> Result<(), Unrenderable> {
        while let Some((before, rest)) = source.split_once("{{")
            && let Some((name, after)) = rest.split_once("}}")
        {
            literal(self, before);
            self.placeholder(name.trim())?;
            source = after;
        }
        literal(self, source);
        Ok(())
    }

    fn text(&mut self, text: &str) {
        match self.format {
            Format::Plain => self.out.push_str(text),
            Format::Html => self.out.push_str(&html_escape::encode_quoted_attribute(text)),
        }
    }
}
