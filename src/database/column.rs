//! Rust types in the two column types that both databases share, TEXT and BIGINT.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::any::{AnyTypeInfo, AnyValueRef};
use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::{Any, Decode, Encode, Type};

type Buffer = <Any as sqlx::Database>::ArgumentBuffer;

/// Stores a type as text: by `Display` and `FromStr`, or by the two given conversions.
macro_rules! text_column {
    ($type:ty) => {
        $crate::database::text_column!($type, <$type>::to_string, str::parse::<$type>);
    };
    ($type:ty, $write:expr, $read:expr) => {
        impl sqlx::Type<sqlx::Any> for $type {
            fn type_info() -> sqlx::any::AnyTypeInfo {
                <String as sqlx::Type<sqlx::Any>>::type_info()
            }
        }

        impl sqlx::Encode<'_, sqlx::Any> for $type {
            fn encode_by_ref(
                &self,
                buffer: &mut <sqlx::Any as sqlx::Database>::ArgumentBuffer,
            ) -> std::result::Result<sqlx::encode::IsNull, sqlx::error::BoxDynError> {
                <String as sqlx::Encode<sqlx::Any>>::encode($write(self), buffer)
            }
        }

        impl<'r> sqlx::Decode<'r, sqlx::Any> for $type {
            fn decode(
                value: sqlx::any::AnyValueRef<'r>,
            ) -> std::result::Result<Self, sqlx::error::BoxDynError> {
                Ok($read(<&str as sqlx::Decode<sqlx::Any>>::decode(value)?)?)
            }
        }
    };
}
pub(crate) use text_column;

/// Stores a plain data type as JSON.
macro_rules! json_column {
    ($type:ty) => {
        $crate::database::text_column!(
            $type,
            |value| serde_json::json!(value).to_string(),
            serde_json::from_str::<$type>
        );
    };
}
pub(crate) use json_column;

/// JSON, for types that [`json_column`] cannot be applied to.
pub(crate) struct Json<T>(pub T);

impl<T> Type<Any> for Json<T> {
    fn type_info() -> AnyTypeInfo {
        <String as Type<Any>>::type_info()
    }
}

impl<T: Serialize> Encode<'_, Any> for Json<T> {
    fn encode_by_ref(&self, buffer: &mut Buffer) -> Result<IsNull, BoxDynError> {
        <String as Encode<Any>>::encode(serde_json::to_string(&self.0)?, buffer)
    }
}

impl<'r, T: DeserializeOwned> Decode<'r, Any> for Json<T> {
    fn decode(value: AnyValueRef<'r>) -> Result<Self, BoxDynError> {
        Ok(Self(serde_json::from_str(<&str as Decode<Any>>::decode(value)?)?))
    }
}

/// A `bool` as 0 or 1. Read one with `#[sqlx(try_from = "Flag")]`.
#[derive(Clone, Copy, sqlx::Type)]
#[sqlx(transparent, no_pg_array)]
pub(crate) struct Flag(i64);

impl From<bool> for Flag {
    fn from(set: bool) -> Self {
        Self(set.into())
    }
}

impl From<Flag> for bool {
    fn from(flag: Flag) -> Self {
        flag.0 != 0
    }
}

impl From<Json<serde_json::Value>> for serde_json::Value {
    fn from(json: Json<serde_json::Value>) -> Self {
        json.0
    }
}
