//! Replies that a browser saves as a file.

use axum::body::Body;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use pforte_core::audit::CsvExport;

pub fn json_file(content: String) -> Response {
    (
        [
            (CONTENT_TYPE, "application/json"),
            (CONTENT_DISPOSITION, "attachment; filename=\"account.json\""),
        ],
        content,
    )
        .into_response()
}

/// A failure midway breaks the reply off, so that half a file does not pass for the whole.
pub fn audit_file(export: CsvExport) -> Response {
    let pieces = futures::stream::try_unfold(export, async |mut export| {
        Ok::<_, pforte_core::Error>(export.next_piece().await?.map(|piece| (piece, export)))
    });
    let headers = [
        (CONTENT_TYPE, "text/csv; charset=utf-8"),
        (CONTENT_DISPOSITION, "attachment; filename=\"audit-log.csv\""),
    ];
    (headers, Body::from_stream(pieces)).into_response()
}
