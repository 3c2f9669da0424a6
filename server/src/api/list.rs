use pforte_core::listing::Listing;
use serde::Serialize;
use utoipa::ToSchema;

use super::Json;

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct List<T> {
    items: Vec<T>,
    /// Pass it as `cursor` for the next page. Null on the last one.
    #[schema(required)]
    next_cursor: Option<String>,
}

impl<T> List<T> {
    pub fn page(Listing { items, next_cursor }: Listing<T>) -> Json<Self> {
        Json(Self { items, next_cursor })
    }

    pub fn whole(items: impl IntoIterator<Item = T>) -> Json<Self> {
        Json(Self { items: items.into_iter().collect(), next_cursor: None })
    }
}
