//! The languages that Pforte speaks, and its texts in them.

mod catalog;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use catalog::{Argument, Catalog};

use crate::database::text_column;

static TEXTS: LazyLock<Catalog> = LazyLock::new(|| {
    Catalog::new(
        include_str!("../../locales/en/core.ftl"),
        include_str!("../../locales/de/core.ftl"),
    )
});

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    utoipa::ToSchema,
)]
pub enum Language {
    #[serde(rename = "en")]
    #[strum(serialize = "en")]
    English,
    #[serde(rename = "de")]
    #[strum(serialize = "de")]
    German,
}

text_column!(Language);

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::German];

    pub fn code(self) -> &'static str {
        self.into()
    }

    pub fn own_name(self) -> &'static str {
        match self {
            Self::English => "English",
            Self::German => "Deutsch",
        }
    }

    /// Reads `de`, `de-DE`, `de_AT` and the like.
    pub fn from_tag(tag: &str) -> Option<Self> {
        tag.trim().split(['-', '_']).next()?.to_ascii_lowercase().parse().ok()
    }

    pub(crate) fn parse(tag: &str) -> Result<Self, crate::error::Fault> {
        Self::from_tag(tag).ok_or(crate::error::Fault::LanguageUnknown)
    }

    /// Also reads `Deutsch`, `German` and the like, as files hold them.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        match name.to_lowercase().as_str() {
            "deutsch" | "german" => Some(Self::German),
            "english" | "englisch" => Some(Self::English),
            tag => Self::from_tag(tag),
        }
    }

    /// The best match for an `Accept-Language` header.
    pub fn negotiate(header: &str) -> Option<Self> {
        let offers = header.split(',').filter_map(|offer| {
            let (tag, weight) = offer.split_once(';').unwrap_or((offer, "q=1"));
            let weight: f32 = weight.trim().strip_prefix("q=")?.parse().ok()?;
            (weight > 0.0).then_some((Self::from_tag(tag)?, weight))
        });
        // Of equals the last one wins, and the first is meant.
        offers.rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(language, _)| language)
    }

    /// "5 minutes": in the largest unit that reads naturally, rounded up.
    pub fn duration(self, duration: Duration) -> String {
        const MINUTE: u64 = 60;
        const HOUR: u64 = 60 * MINUTE;
        const DAY: u64 = 24 * HOUR;
        let seconds = duration.as_secs() + u64::from(duration.subsec_nanos() > 0);
        let (key, unit) = match seconds {
            _ if seconds >= 2 * DAY => ("duration-days", DAY),
            _ if seconds >= 2 * HOUR || seconds == HOUR => ("duration-hours", HOUR),
            _ if seconds >= MINUTE => ("duration-minutes", MINUTE),
            _ => ("duration-seconds", 1),
        };
        self.text(key, &[("count", seconds.div_ceil(unit).into())])
    }

    /// `$12.50` or `12,50 $`.
    pub fn dollars(self, amount: crate::usage::Money) -> String {
        match self {
            Self::English => format!("${amount}"),
            Self::German => format!("{}\u{a0}$", amount.to_string().replace('.', ",")),
        }
    }

    /// The text for an enum's variant: `risk` and `new_device` give that of `risk-new-device`.
    pub(crate) fn name_of(self, group: &str, variant: impl std::fmt::Display) -> String {
        self.text(&format!("{group}-{variant}").replace(['_', ':'], "-"), &[])
    }

    pub(crate) fn text(self, key: &str, arguments: &[Argument]) -> String {
        TEXTS.text(self, key, arguments)
    }
}
