use sqlx::any::{AnyArguments, AnyRow};
use sqlx::{Any, Encode, FromRow, SqlSafeStr, Type};

use super::{Reader, Tx};
use crate::Result;
use crate::id::TenantId;

pub(super) type Statement = sqlx::query::Query<'static, Any, AnyArguments>;

/// A statement and its values. It is either tied to a tenant or says that it is not.
#[must_use]
pub(crate) struct Sql(pub(super) Statement);

impl Sql {
    /// Binds the tenant as `$1`.
    pub fn of_tenant(tenant: TenantId, text: &'static str) -> Self {
        debug_assert!(text.contains("tenant_id"), "not limited to its tenant: {text}");
        Self(sqlx::query(text)).bind(tenant)
    }

    /// For the installation's own tables and for background work.
    pub fn across_tenants(text: impl SqlSafeStr) -> Self {
        Self(sqlx::query(text))
    }

    pub fn bind<'a>(self, value: impl Encode<'a, Any> + Type<Any>) -> Self {
        Self(self.0.bind(value))
    }

    /// Returns how many rows changed.
    pub async fn run(self, tx: &mut Tx) -> Result<u64> {
        tx.execute(self.0).await
    }

    pub async fn all<T: for<'r> FromRow<'r, AnyRow>>(self, from: &mut Reader) -> Result<Vec<T>> {
        from.rows(self.0).await?.iter().map(|row| Ok(T::from_row(row)?)).collect()
    }

    pub async fn optional<T: for<'r> FromRow<'r, AnyRow>>(
        self,
        from: &mut Reader,
    ) -> Result<Option<T>> {
        Ok(self.all(from).await?.into_iter().next())
    }

    pub async fn one<T: for<'r> FromRow<'r, AnyRow>>(self, from: &mut Reader) -> Result<T> {
        Ok(self.optional(from).await?.ok_or(sqlx::Error::RowNotFound)?)
    }
}
