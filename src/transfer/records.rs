//! From text to records: CSV, a JSON array, JSON Lines or Django's `dumpdata`, one at a time.

use std::fmt;
use std::io::{self, BufRead, BufReader, Read};

use serde::de::{Deserializer, Error, SeqAccess, Visitor};
use serde_json::Value;

use super::row::Column;
use crate::address::Email;
use crate::error::Fault;

/// The header must be within this.
const START_BYTES: u64 = 1 << 16;

const LONGEST_LINE: u64 = 1 << 20;

pub(super) struct Record {
    pub row: u64,
    /// Heading and value.
    pub cells: Result<Vec<(String, String)>, Fault>,
}

/// Takes a record, and says whether to go on.
type Sink<'a> = &'a mut dyn FnMut(Record) -> bool;

/// The inner error is a fault of the whole file.
pub(super) fn read(mut text: impl Read, sink: Sink) -> io::Result<Result<(), Fault>> {
    let mut start = Vec::new();
    text.by_ref().take(START_BYTES).read_to_end(&mut start)?;
    let whole = BufReader::new(start.as_slice().chain(text));
    match start.trim_ascii_start() {
        [] => Ok(Err(Fault::FileEmpty)),
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, ..] => Ok(Err(Fault::FileNotText)),
        [b'{', ..] => json_lines(whole, sink),
        [b'[', rest @ ..] if matches!(rest.trim_ascii_start(), [b'{' | b']', ..]) => {
            json_array(whole, sink)
        }
        _ => match header_of(&start) {
            Some((delimiter, header)) => table(whole, delimiter, &header, sink),
            None => Ok(Err(Fault::FileWithoutHeader)),
        },
    }
}

fn rows<R: Read>(text: R, delimiter: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text)
}

/// The first row that names an address column, under the delimiter that makes the most sense of it.
fn header_of(start: &[u8]) -> Option<(u8, csv::StringRecord)> {
    let candidates = [b'|', b'\t', b';', b','].into_iter().filter_map(|delimiter| {
        let mut rows = rows(start, delimiter).into_records().flatten().take(30);
        Some((
            delimiter,
            rows.find(|row| row.iter().any(|cell| Column::named(cell) == Some(Column::Email)))?,
        ))
    });
    candidates
        .max_by_key(|(_, header)| (header.iter().filter_map(Column::named).count(), header.len()))
}

fn table(
    text: impl Read,
    delimiter: u8,
    header: &csv::StringRecord,
    sink: Sink,
) -> io::Result<Result<(), Fault>> {
    let (mut rows, mut row, mut is_below_header) =
        (rows(text, delimiter), csv::StringRecord::new(), false);
    let is_blank = |cell: &str| cell.trim().is_empty();
    let width = header.len() - header.iter().rev().take_while(|cell| is_blank(cell)).count();
    let is_known: Vec<bool> =
        header.iter().map(|heading| Column::named(heading).is_some()).collect();
    while rows.read_record(&mut row)? {
        let is_address = |cell: &str| Email::parse(cell).is_ok();
        let holds_a_row = |cell: &str| {
            cell.lines().skip(1).any(|line| line.split(char::from(delimiter)).any(is_address))
        };
        // Files that were joined repeat the header.
        let cells = if row == *header {
            is_below_header = true;
            continue;
        } else if !is_below_header && row.len() >= width && row.iter().any(is_address) {
            Err(Fault::RowAboveHeader)
        } else if !is_below_header || row.iter().all(is_blank) {
            continue;
        } else if row.iter().any(holds_a_row) {
            Err(Fault::RowWithOpenQuote)
        } else if row.len() < width || !row.iter().skip(width).all(is_blank) {
            Err(Fault::RowOfOtherLength)
        } else {
            let cells = header
                .iter()
                .zip(&row)
                .zip(&is_known)
                .filter(|((_, cell), known)| **known || !is_blank(cell));
            Ok(cells.map(|((heading, cell), _)| (heading.to_owned(), cell.to_owned())).collect())
        };
        // The reader stands behind the row, whose own line feeds it has counted.
        let runs_to_the_end =
            cells == Err(Fault::RowWithOpenQuote) && row.as_slice().ends_with('\n');
        let line_feeds = row.as_slice().matches('\n').count() + usize::from(!runs_to_the_end);
        if !sink(Record { row: rows.position().line().saturating_sub(line_feeds as u64), cells }) {
            break;
        }
    }
    Ok(Ok(()))
}

fn json_lines(mut text: impl BufRead, sink: Sink) -> io::Result<Result<(), Fault>> {
    for row in 1.. {
        let mut line = Vec::new();
        match text.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)? as u64 {
            0 => break,
            length if row == 1 && (length == LONGEST_LINE || line.trim_ascii() == b"{") => {
                return Ok(Err(Fault::FileNotAList));
            }
            LONGEST_LINE => drop(text.skip_until(b'\n')?),
            _ => {}
        }
        let goes_on = match serde_json::from_slice(&line) {
            Ok(value) => offer(row, value, sink),
            Err(_) => {
                line.trim_ascii().is_empty() || sink(Record { row, cells: Err(Fault::RowNotJson) })
            }
        };
        if !goes_on {
            break;
        }
    }
    Ok(Ok(()))
}

fn json_array(text: impl Read, sink: Sink) -> io::Result<Result<(), Fault>> {
    struct Elements<'a, 'b>(&'a mut u64, Sink<'b>);

    impl<'de> Visitor<'de> for Elements<'_, '_> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("an array")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
            while let Some(value) = elements.next_element()? {
                *self.0 += 1;
                offer(*self.0, value, self.1)
                    .then_some(())
                    .ok_or_else(|| A::Error::custom("stopped"))?;
            }
            Ok(())
        }
    }

    let (mut json, mut read) = (serde_json::Deserializer::from_reader(text), 0);
    match json.deserialize_seq(Elements(&mut read, sink)).and_then(|()| json.end()) {
        Err(error) if error.is_io() => return Err(error.into()),
        Err(_) => drop(sink(Record { row: read + 1, cells: Err(Fault::RestNotJson) })),
        Ok(()) => {}
    }
    Ok(Ok(()))
}

fn offer(row: u64, mut value: Value, sink: Sink) -> bool {
    if value["model"].is_string() && value["fields"].is_object() {
        value = value["fields"].take();
        // A dump holds Django's other models too.
        if value.get("password").is_none() {
            return true;
        }
    }
    let Value::Object(object) = value else {
        return sink(Record { row, cells: Err(Fault::RowNotJson) });
    };
    let cells = object.into_iter().map(|(name, value)| match value {
        Value::Null => (name, "NULL".to_owned()),
        Value::String(text) => (name, text),
        other => (name, other.to_string()),
    });
    sink(Record { row, cells: Ok(cells.collect()) })
}
