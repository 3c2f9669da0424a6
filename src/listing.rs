//! Long lists, a page at a time.

use std::str::FromStr;

use crate::Result;
use crate::database::{Query, Reader};
use crate::error::Fault;

const USUAL_LENGTH: u16 = 50;
const LONGEST: u16 = 200;

/// A list's filters and its place, as in a URL's query.
#[derive(Clone, Default)]
pub struct Filters(pub Vec<(String, String)>);

pub struct Listing<T> {
    pub items: Vec<T>,
    pub next_cursor: Option<String>,
}

impl<T> Listing<T> {
    pub fn map<U>(self, each: impl FnMut(T) -> U) -> Listing<U> {
        Listing { items: self.items.into_iter().map(each).collect(), next_cursor: self.next_cursor }
    }
}

impl Filters {
    /// `None` if it is missing or blank.
    pub fn text(&self, name: &str) -> Option<&str> {
        let value = self.0.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim());
        value.filter(|value| !value.is_empty())
    }

    pub fn parsed<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        self.read(name, |text| text.parse().map_err(|_| Fault::NotAChoice))
    }

    pub(crate) fn read<T>(
        &self,
        name: &str,
        read: impl Fn(&str) -> Result<T, Fault>,
    ) -> Result<Option<T>> {
        self.text(name).map(read).transpose().map_err(|fault| fault.at(name))
    }

    /// Runs a query that is filtered by the cursor and ordered. `cursor_of` names the place after a row.
    pub(crate) async fn page<T: for<'r> sqlx::FromRow<'r, sqlx::any::AnyRow>>(
        &self,
        query: Query,
        from: &mut Reader,
        cursor_of: impl Fn(&T) -> String,
    ) -> Result<Listing<T>> {
        let length = self.parsed("limit")?.unwrap_or(USUAL_LENGTH).clamp(1, LONGEST);
        let mut items: Vec<T> =
            query.with(" LIMIT ?", i64::from(length) + 1).sql().all(from).await?;
        let has_more = items.len() > length.into();
        items.truncate(length.into());
        Ok(Listing { next_cursor: items.last().filter(|_| has_more).map(cursor_of), items })
    }
}

/// The place in a list that is ordered by time and then by id.
pub(crate) struct TimeCursor<Id>(pub i64, pub Id);

impl<Id: FromStr> FromStr for TimeCursor<Id> {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (at, id) = text.split_once('_').ok_or(())?;
        Ok(Self(at.parse().map_err(drop)?, id.parse().map_err(drop)?))
    }
}

impl<Id: std::fmt::Display> std::fmt::Display for TimeCursor<Id> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}_{}", self.0, self.1)
    }
}
