use std::collections::{BTreeSet, HashSet};
use std::io::{self, Read, Seek};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use sha2::{Digest, Sha256};
use tokio::sync::mpsc;

use super::records::{self, Record};
use super::row::{Column, Row};
use super::{MOST_NAMED, MOST_SHOWN, Note, Refusal, Report, Sample, decode, insert};
use crate::access::{Permit, can};
use crate::error::Fault;
use crate::{Error, Result};

/// Rows in one transaction.
const BATCH: usize = 500;
const MOST_COLUMNS_NAMED: usize = 40;

pub struct Import<F> {
    pub file: F,
    pub dry_run: bool,
}

pub struct Progress<'a> {
    pub bytes_read: u64,
    /// All that were refused since the last time.
    pub refusals: &'a [Refusal],
}

/// Good rows are imported even if others are refused, and a second run adds only what is missing.
/// It sends no mail. A fault of the whole file is [`Error::Invalid`] at `file`.
pub async fn import<Told: Future<Output = ()>>(
    permit: &Permit<can::ImportUsers>,
    Import { file, dry_run }: Import<impl Read + Seek + Send + 'static>,
    mut progress: impl FnMut(Progress) -> Told,
) -> Result<Report> {
    let (call, bytes_read) = (&permit.call, Arc::new(AtomicU64::new(0)));
    let (sender, mut records) = mpsc::channel(2 * BATCH);
    let reading = tokio::task::spawn_blocking({
        let bytes_read = bytes_read.clone();
        move || read(file, bytes_read, &sender)
    });
    let (mut tally, mut batch) = (Tally::default(), Vec::new());
    let mut planned_for = 0;
    loop {
        batch.clear();
        while batch.len() < BATCH
            && let Some(record) = records.recv().await
        {
            batch.push(record);
        }
        if batch.is_empty() {
            break;
        }
        let (rows, refusals) = tally.sort(permit, &batch)?;
        let fresh = if dry_run {
            insert::fresh_ones(call, rows).await?
        } else {
            call.core.database.leaving_room(insert::insert(permit, rows)).await?
        };
        tally.count(batch.len(), &fresh, &refusals);
        // Plans made for a small tenant scan it, which would get slower with every batch.
        if !dry_run && tally.report.imported > 2 * planned_for {
            call.core.database.update_statistics().await?;
            planned_for = tally.report.imported;
        }
        progress(Progress { bytes_read: bytes_read.load(Ordering::Relaxed), refusals: &refusals })
            .await;
    }
    let is_legacy = reading
        .await
        .map_err(Error::internal)?
        .map_err(Error::internal)?
        .map_err(|fault| fault.at("file"))?;
    let mut report =
        Report { ignored_columns: tally.ignored_columns.into_iter().collect(), ..tally.report };
    if is_legacy {
        report.notes.insert(Note::Windows1252, report.imported + report.existing);
    }
    Ok(report)
}

/// Returns whether the file was in Windows-1252.
fn read(
    mut file: impl Read + Seek,
    bytes_read: Arc<AtomicU64>,
    sender: &mpsc::Sender<Record>,
) -> io::Result<Result<bool, Fault>> {
    let encoding = decode::encoding_of(&mut file)?;
    let text = decode::text(Counted(file, bytes_read), encoding);
    let outcome = records::read(text, &mut |record| sender.blocking_send(record).is_ok())?;
    Ok(outcome.map(|()| encoding == encoding_rs::WINDOWS_1252))
}

struct Counted<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        self.1.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}

#[derive(Default)]
struct Tally {
    report: Report,
    /// Short digests of the addresses so far, since a file can hold millions.
    seen: HashSet<[u8; 12]>,
    ignored_columns: BTreeSet<String>,
}

impl Tally {
    fn sort(
        &mut self,
        permit: &Permit<can::ImportUsers>,
        batch: &[Record],
    ) -> Result<(Vec<Row>, Vec<Refusal>)> {
        let (mut rows, mut refusals) = (Vec::new(), Vec::new());
        for Record { row: number, cells } in batch {
            let cells = cells.as_ref().map_err(|fault| fault.at(""));
            let row = cells.and_then(|cells| {
                self.note_columns(cells);
                Row::read(permit, cells)
            });
            let is_repeat = |row: &Row, seen: &mut HashSet<_>| {
                !seen.insert(*Sha256::digest(row.email.as_str()).first_chunk().unwrap_or(&[0; 12]))
            };
            match row {
                Ok(row) if is_repeat(&row, &mut self.seen) => refusals.push(Refusal {
                    row: *number,
                    column: None,
                    fault: Fault::RowRepeatsEmail,
                }),
                Ok(row) => rows.push(row),
                Err(Error::Invalid(faults)) => {
                    refusals.extend(faults.into_iter().take(1).map(|at| Refusal {
                        row: *number,
                        column: Some(printable(&at.field)).filter(|column| !column.is_empty()),
                        fault: at.fault,
                    }))
                }
                Err(other) => return Err(other),
            }
        }
        Ok((rows, refusals))
    }

    fn note_columns(&mut self, cells: &[(String, String)]) {
        for (heading, _) in cells.iter().filter(|(heading, value)| {
            !matches!(value.as_str(), "" | "NULL") && Column::named(heading).is_none()
        }) {
            if self.ignored_columns.len() < MOST_COLUMNS_NAMED {
                self.ignored_columns.insert(printable(heading));
            }
        }
    }

    fn count(&mut self, read: usize, fresh: &[Row], refusals: &[Refusal]) {
        let report = &mut self.report;
        report.imported += fresh.len() as u64;
        report.refused += refusals.len() as u64;
        report.existing += (read - fresh.len() - refusals.len()) as u64;
        report.refusals.extend(refusals.iter().take(MOST_NAMED - report.refusals.len()).cloned());
        report.samples.extend(fresh.iter().take(MOST_SHOWN - report.samples.len()).map(|row| {
            Sample {
                email: row.email.readable(),
                name: row.name.as_ref().map(|name| name.as_str().to_owned()),
                state: row.extras.state,
                roles: row.grants.roles().map(str::to_owned).collect(),
                plan: row.plan.to_string(),
                valid_until: row.valid_until.map(|end| end.date()),
            }
        }));
        for &note in fresh.iter().flat_map(|row| &row.notes) {
            *report.notes.entry(note).or_default() += 1;
        }
    }
}

/// A heading may end up on a terminal.
fn printable(heading: &str) -> String {
    heading.trim().chars().filter(|c| !c.is_control()).take(60).collect()
}
