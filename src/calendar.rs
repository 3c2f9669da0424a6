//! Dates as people type them and as programs read them. Days and months are UTC.

use std::time::Duration;

use serde::Serialize;
use time::format_description::well_known::Rfc3339;
use time::{Date, Month, OffsetDateTime};
use utoipa::ToSchema;

use crate::clock::Timestamp;
use crate::error::Fault;

pub const DAY: Duration = Duration::from_hours(24);

/// A time in RFC 3339.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ToSchema, sqlx::Type)]
#[sqlx(transparent, no_pg_array)]
#[schema(value_type = String, format = DateTime)]
pub struct Moment(pub Timestamp);

impl Serialize for Moment {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.rfc3339())
    }
}

impl Timestamp {
    /// A bare date means its first second.
    pub fn parse_start(typed: &str) -> Result<Self, Fault> {
        parse(typed, Duration::ZERO).ok_or(Fault::DateMalformed)
    }

    /// A bare date means its last second, so that "until the 31st" includes the 31st.
    pub fn parse_end(typed: &str) -> Result<Self, Fault> {
        parse(typed, DAY - Duration::from_secs(1)).ok_or(Fault::DateMalformed)
    }

    /// `2027-01-31`.
    pub fn date(self) -> String {
        OffsetDateTime::from(self).date().to_string()
    }

    pub fn start_of_day(self) -> Self {
        midnight(OffsetDateTime::from(self).date())
    }

    /// Its month's first moment, and the next month's.
    pub fn month(self) -> (Self, Self) {
        let date = OffsetDateTime::from(self).date();
        let start = self.start_of_day() - DAY * u32::from(date.day() - 1);
        (start, start + DAY * u32::from(date.month().length(date.year())))
    }

    /// The same day of the next month, or that month's last.
    pub(crate) fn a_month_later(self) -> Self {
        let (start, next) = self.month();
        let later = next + self.since(start);
        later.min(next.month().1 - DAY + self.since(self.start_of_day()))
    }
}

fn midnight(date: Date) -> Timestamp {
    Timestamp::from_seconds(date.midnight().assume_utc().unix_timestamp())
}

fn parse(typed: &str, time_of_bare_date: Duration) -> Option<Timestamp> {
    let typed = typed.trim().replace(". ", ".");
    let (date, time) = typed.split_once(['T', ' ']).unwrap_or((&typed, ""));
    let date = parse_date(date)?;
    let time = time.replace("UTC", "").replace(' ', "");
    if time.is_empty() {
        return Some(midnight(date) + time_of_bare_date);
    }
    // Databases and spreadsheets leave out the seconds, the zone or its minutes.
    let (clock, zone) = time.split_at(time.find(['+', '-', 'Z', 'z']).unwrap_or(time.len()));
    let seconds = if clock.matches(':').count() == 1 { ":00" } else { "" };
    let padding = if clock.find(':') == Some(1) { "0" } else { "" };
    let zone = match zone.len() {
        0 => "Z".to_owned(),
        3 => format!("{zone}:00"),
        5 => format!("{}:{}", zone.get(..3)?, zone.get(3..)?),
        _ => zone.to_owned(),
    };
    let at =
        OffsetDateTime::parse(&format!("{date}T{padding}{clock}{seconds}{zone}"), &Rfc3339).ok()?;
    Some(Timestamp::from_seconds(at.unix_timestamp().min(LAST_SECOND_OF_9999)))
}

const LAST_SECOND_OF_9999: i64 = 253_402_300_799;

/// Year first, or day first with dots. `01/02/2027` is refused: it could be either month.
fn parse_date(text: &str) -> Option<Date> {
    let (year, month, day) = match text.split(['-', '/', '.']).collect::<Vec<_>>()[..] {
        [year, month, day] if year.len() == 4 => (year, month, day),
        [day, month, year] if year.len() == 4 && text.matches('.').count() == 2 => {
            (year, month, day)
        }
        _ => return None,
    };
    let month = Month::try_from(month.parse::<u8>().ok()?).ok()?;
    Date::from_calendar_date(
        year.parse().ok().filter(|&year| year >= 1900)?,
        month,
        day.parse().ok()?,
    )
    .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_as_they_are_meant_or_refused() {
        let end = |typed| Timestamp::parse_end(typed).map(Timestamp::rfc3339);
        for typed in [
            "2027-12-31",
            " 31.12.2027 ",
            "31. 12. 2027",
            "2027/12/31",
            "2028-01-01T00:59:59.5+01:00",
            "2027-12-31 23:59:59+00",
            "31.12.2027 23:59:59 UTC",
        ] {
            assert_eq!(end(typed).as_deref(), Ok("2027-12-31T23:59:59Z"), "{typed}");
        }
        assert_eq!(end("1.2.2027 8:05").as_deref(), Ok("2027-02-01T08:05:00Z"));
        for typed in [
            "01/02/2027",
            "31.12.27",
            "2027-02-30",
            "46752",
            "2027-12-31 8:05 PM",
            "2027-12-31T1:1+ää",
        ] {
            assert_eq!(end(typed), Err(Fault::DateMalformed), "{typed}");
        }
    }

    #[test]
    fn a_month_later_stays_within_the_next_month() {
        let later = |typed| Timestamp::parse_start(typed).unwrap().a_month_later().date();
        assert_eq!([later("2028-01-31"), later("2027-12-15")], ["2028-02-29", "2028-01-15"]);
    }
}
