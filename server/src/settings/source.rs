//! Where settings come from: the environment, then `.env`, and for secrets a named file.

use std::collections::HashMap;
use std::str::FromStr;

use crate::start::Stop;

pub struct Source(pub(super) HashMap<String, String>);

impl Source {
    pub fn from_environment() -> Result<Self, Stop> {
        let mut values = match std::fs::read_to_string(".env") {
            Ok(text) => parse_dotenv(&text)?,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => HashMap::new(),
            Err(error) => return Err(Stop(format!("cannot read .env: {error}"))),
        };
        let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
        values.extend(std::env::vars_os().map(|(name, value)| (text(name), text(value))));
        Ok(Self(values))
    }

    /// An empty value counts as none, which is what `NAME=` in a Compose file means.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(|value| value.trim()).filter(|value| !value.is_empty())
    }

    /// The value of `NAME`, or the content of the file that `NAME_FILE` names.
    pub fn secret(&self, name: &str) -> Result<Option<String>, Stop> {
        let file_name = format!("{name}_FILE");
        match (self.text(name), self.text(&file_name)) {
            (Some(_), Some(_)) => {
                Err(Stop(format!("{name} and {file_name} are both set; keep one")))
            }
            (None, Some(path)) => {
                let content = self.file(&file_name, path)?;
                Ok(Some(content.trim_end_matches(['\r', '\n']).to_owned()))
            }
            // Not trimmed: a password may end in a space.
            (Some(_), None) => Ok(self.0.get(name).cloned()),
            (None, None) => Ok(None),
        }
    }

    /// Two secrets that make sense only together.
    pub fn pair(&self, first: &str, second: &str) -> Result<Option<(String, String)>, Stop> {
        match (self.secret(first)?, self.secret(second)?) {
            (Some(_), None) => Err(Stop::setting(first, format!("needs {second} to be set too"))),
            (None, Some(_)) => Err(Stop::setting(second, format!("needs {first} to be set too"))),
            (first, second) => Ok(first.zip(second)),
        }
    }

    pub fn switch(&self, name: &str) -> Result<bool, Stop> {
        match self.text(name).map(str::to_lowercase).as_deref() {
            Some("true" | "1" | "on" | "yes") => Ok(true),
            Some("false" | "0" | "off" | "no") | None => Ok(false),
            Some(other) => {
                Err(Stop::setting(name, format!("must be true or false, not “{other}”")))
            }
        }
    }

    /// A secret with a format. The message does not quote it.
    pub fn decoded<T>(
        &self,
        name: &str,
        decode: impl Fn(&str) -> Option<T>,
        expected: &str,
    ) -> Result<Option<T>, Stop> {
        let decode = |text: String| {
            decode(&text).ok_or_else(|| Stop::setting(name, format!("must be {expected}")))
        };
        self.secret(name)?.map(decode).transpose()
    }

    pub fn file(&self, name: &str, path: &str) -> Result<String, Stop> {
        std::fs::read_to_string(path).map_err(|error| {
            Stop::setting(name, format!("must name a readable file, but {path}: {error}"))
        })
    }

    /// `expected` completes "NAME must be …".
    pub fn parsed<T: FromStr>(&self, name: &str, expected: &str) -> Result<Option<T>, Stop> {
        let parse = |text: &str| {
            text.parse()
                .map_err(|_| Stop::setting(name, format!("must be {expected}, not “{text}”")))
        };
        self.text(name).map(parse).transpose()
    }

    /// For types whose error completes "NAME …" by itself.
    pub fn explained<T: FromStr<Err = &'static str>>(&self, name: &str) -> Result<Option<T>, Stop> {
        self.text(name).map(str::parse).transpose().map_err(|advice| Stop::setting(name, advice))
    }
}

pub(super) fn parse_dotenv(text: &str) -> Result<HashMap<String, String>, Stop> {
    let text = text.trim_start_matches('\u{feff}');
    let entries = dotenvy::from_read_iter(text.as_bytes()).collect::<Result<_, _>>();
    entries.map_err(|error| {
        // The library's message quotes the line, which may hold a secret.
        let place = match &error {
            dotenvy::Error::LineParse(part, _) => text.lines().position(|line| {
                part.lines().next().is_some_and(|part| line.contains(part.trim()))
            }),
            _ => None,
        };
        let place = place.map_or("a line".to_owned(), |index| format!("line {}", index + 1));
        Stop(format!("{place} of .env is not NAME=value; put a value with spaces in single quotes"))
    })
}
