use std::fmt::Write;

use sqlx::any::AnyArguments;
use sqlx::{Any, Arguments, Encode, Type};

use super::Sql;
use crate::id::TenantId;

/// A statement whose shape is known only at run time: filters, lists, many rows.
///
/// Its text can only be made of literals, so a value cannot end up in it.
#[must_use]
pub(crate) struct Query {
    text: String,
    values: AnyArguments,
}

impl Query {
    /// Binds the tenant as `$1`.
    pub fn of_tenant(tenant: TenantId, text: &'static str) -> Self {
        debug_assert!(text.contains("tenant_id"), "not limited to its tenant: {text}");
        Self::across_tenants(text).bind(tenant)
    }

    pub fn across_tenants(text: &'static str) -> Self {
        Self { text: text.to_owned(), values: AnyArguments::default() }
    }

    /// The value of the next `$n` in the text so far.
    pub fn bind<'a>(mut self, value: impl Encode<'a, Any> + Type<Any>) -> Self {
        // A value that cannot be encoded is bound as NULL, so that the others keep their places.
        if self.values.add(value).is_err() {
            let _ = self.values.add(None::<String>);
        }
        self
    }

    pub fn push(mut self, text: &'static str) -> Self {
        self.text.push_str(text);
        self
    }

    /// Appends `text`, in which every `?` stands for `value`.
    pub fn with<'a>(self, text: &'static str, value: impl Encode<'a, Any> + Type<Any>) -> Self {
        let mut query = self.bind(value);
        let mut parts = text.split('?');
        query.text.push_str(parts.next().unwrap_or_default());
        for part in parts {
            let _ = write!(query.text, "${}{part}", query.values.len());
        }
        query
    }

    /// Like [`Self::with`], and nothing without a value.
    pub fn filter<'a>(
        self,
        text: &'static str,
        value: Option<impl Encode<'a, Any> + Type<Any>>,
    ) -> Self {
        match value {
            Some(value) => self.with(text, value),
            None => self,
        }
    }

    /// Appends what `each` makes of every item, with commas between. There must be one at least.
    pub fn each<T>(
        self,
        items: impl IntoIterator<Item = T>,
        each: impl Fn(Self, T) -> Self,
    ) -> Self {
        items.into_iter().enumerate().fold(self, |query, (index, item)| {
            each(if index == 0 { query } else { query.push(", ") }, item)
        })
    }

    /// Appends `(a, b, …)` for an `IN`.
    pub fn list<'a, T: Encode<'a, Any> + Type<Any>>(
        self,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        self.push("(").each(values, |query, value| query.with("?", value)).push(")")
    }

    pub fn sql(self) -> Sql {
        Sql(sqlx::query_with(sqlx::AssertSqlSafe(self.text), self.values))
    }
}
