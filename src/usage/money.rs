use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::error::Fault;

const PLACES: usize = 6;
const DOLLAR: i64 = 1_000_000;
const CENT: u128 = 10_000;

/// US dollars as a decimal string, exact to six places.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    ToSchema,
    sqlx::Type,
)]
#[sqlx(transparent, no_pg_array)]
#[serde(into = "String", try_from = "String")]
#[schema(value_type = String)]
pub struct Money(i64);

impl Money {
    /// Below a billion, and not negative.
    pub fn parse(typed: &str) -> Result<Self, Fault> {
        let (whole, fraction) = typed.split_once('.').unwrap_or((typed, "0"));
        let is_digits = |text: &str, most| {
            (1..=most).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
        };
        if !is_digits(whole, 9) || !is_digits(fraction, PLACES) {
            return Err(Fault::AmountMalformed);
        }
        format!("{whole}{fraction:0<PLACES$}").parse().map(Self).map_err(|_| Fault::AmountMalformed)
    }

    pub(super) fn plus(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }

    /// Times `whole / part`, to the cent.
    pub(super) fn scaled(self, whole: Duration, part: Duration) -> Self {
        let scaled =
            u128::from(self.0.unsigned_abs()) * whole.as_millis() / part.as_millis().max(1);
        Self(((scaled + CENT / 2) / CENT * CENT).try_into().unwrap_or(i64::MAX))
    }

    /// From 0 to 100.
    pub fn percent_of(self, whole: Self) -> u8 {
        let percent = (i128::from(self.0) * 100).checked_div(whole.0.into()).unwrap_or(100);
        percent.min(100).try_into().unwrap_or(0)
    }
}

/// With two places at least.
impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fraction = format!("{:0PLACES$}", self.0 % DOLLAR);
        write!(f, "{}.{:0<2}", self.0 / DOLLAR, fraction.trim_end_matches('0'))
    }
}

impl From<Money> for String {
    fn from(money: Money) -> Self {
        money.to_string()
    }
}

impl TryFrom<String> for Money {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        Self::parse(&text).map_err(|_| "not an amount of money")
    }
}
