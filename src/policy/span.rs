use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::DAY;
use crate::error::Fault;

/// A length of time between a second and ten years, written like `5m`, `24h` or `7d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
pub struct Span(pub Duration);

type Written = humantime_serde::Serde<Duration>;

impl Span {
    pub fn parse(typed: &str) -> Result<Self, Fault> {
        serde_json::from_value(typed.trim().into()).map_err(|_| Fault::SpanMalformed)
    }

    pub const fn minutes(minutes: u64) -> Self {
        Self(Duration::from_mins(minutes))
    }

    pub const fn hours(hours: u64) -> Self {
        Self(Duration::from_hours(hours))
    }
}

impl TryFrom<Written> for Span {
    type Error = &'static str;

    fn try_from(written: Written) -> Result<Self, Self::Error> {
        let allowed = Duration::from_secs(1)..=Duration::from_hours(3660 * DAY);
        let duration = written.into_inner();
        allowed.contains(&duration).then_some(Self(duration)).ok_or("must be from 1s to 10y")
    }
}

impl From<Span> for Written {
    fn from(span: Span) -> Self {
        span.0.into()
    }
}

/// In the largest unit that it is a whole number of, but `24h` for one day.
impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.0.as_secs();
        let units = [(86_400, "d"), (3600, "h"), (60, "m")];
        let fits = |&(unit, _): &(u64, &str)| {
            seconds.is_multiple_of(unit) && (unit, seconds) != (86_400, 86_400)
        };
        let (unit, letter) = units.into_iter().find(fits).unwrap_or((1, "s"));
        write!(f, "{}{letter}", seconds / unit)
    }
}
