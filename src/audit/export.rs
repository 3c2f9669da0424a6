//! The audit log as CSV, a piece at a time, so that its length does not matter.

use super::{Action, Line, search};
use crate::access::{Permit, can};
use crate::listing::Filters;
use crate::{Error, Result};

const COLUMNS: [&str; 11] = [
    "time",
    "action",
    "actor_id",
    "actor_email",
    "account_id",
    "account_email",
    "target_kind",
    "target_id",
    "ip",
    "user_agent",
    "details",
];

pub struct CsvExport {
    permit: Permit<can::ViewAudit>,
    /// For the next piece; `None` after the last.
    filters: Option<Filters>,
    has_begun: bool,
}

impl CsvExport {
    /// Takes the filters of [`search`].
    pub async fn begin(permit: Permit<can::ViewAudit>, mut filters: Filters) -> Result<Self> {
        filters.0.retain(|(name, _)| name != "cursor" && name != "limit");
        // A bad filter must be refused before the first byte.
        search(&permit, &filters).await?;
        filters.0.push(("limit".to_owned(), "200".to_owned()));
        let mut tx = permit.begin().await?;
        permit.did(Action::AuditExported, None).write(&permit.call, &mut tx).await?;
        tx.commit().await?;
        Ok(Self { permit, filters: Some(filters), has_begun: false })
    }

    pub async fn next_piece(&mut self) -> Result<Option<Vec<u8>>> {
        let Some(mut filters) = self.filters.take() else { return Ok(None) };
        let lines = search(&self.permit, &filters).await?;
        // Without the mark, Excel reads it in a legacy code page.
        let start = if self.has_begun {
            String::new()
        } else {
            format!("\u{feff}{}\r\n", COLUMNS.join(","))
        };
        self.has_begun = true;
        let mut file = csv::WriterBuilder::new()
            .terminator(csv::Terminator::CRLF)
            .quote_style(csv::QuoteStyle::Always)
            .from_writer(start.into_bytes());
        for line in lines.items {
            file.write_record(cells(line).map(|cell| as_text(&cell.unwrap_or_default())))
                .map_err(Error::internal)?;
        }
        self.filters = lines.next_cursor.map(|cursor| {
            filters.0.retain(|(name, _)| name != "cursor");
            filters.0.push(("cursor".to_owned(), cursor));
            filters
        });
        file.into_inner().map(Some).map_err(Error::internal)
    }
}

fn cells(line: Line) -> [Option<String>; COLUMNS.len()] {
    [
        Some(line.at.0.rfc3339()),
        Some(line.action.to_string()),
        line.actor_id.map(String::from),
        line.actor_email.map(|email| email.readable()),
        line.account_id.map(String::from),
        line.account_email.map(|email| email.readable()),
        line.target_kind,
        line.target_id,
        line.ip,
        line.user_agent,
        Some(line.details.to_string()),
    ]
}

/// A spreadsheet runs a cell that begins like a formula. Where it expects semicolons between
/// cells, a cell also begins after each of those.
fn as_text(cell: &str) -> String {
    let defused = cell.split(';').map(|part| {
        let begins_like_a_formula =
            part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '\t', '\r']);
        format!("{}{part}", if begins_like_a_formula { "'" } else { "" })
    });
    defused.collect::<Vec<_>>().join(";")
}
