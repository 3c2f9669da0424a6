//! From SQLite into PostgreSQL. It reads the tables from the schema, so it covers later ones.

use sqlx::any::AnyRow;
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Row};

use super::connect::describe;
use super::{AsIs, Location};

/// With the widest table, well below PostgreSQL's 65,535 values.
const ROWS_AT_ONCE: i64 = 500;
const BYTES_AT_ONCE: i64 = 8 << 20;

/// Copies one moment of `from`, all or nothing, and returns the number of rows.
pub async fn copy(from: &Location, to: &Location) -> Result<usize, String> {
    let mut source = AsIs::open(from).await.map_err(|cause| format!("{from}: {cause}"))?;
    if source.pending_migrations().await? != Some(0) {
        return Err(format!("{from} is not of this version; run `pforte migrate` first"));
    }
    super::migrate(to).await.map_err(|cause| format!("{to}: {cause}"))?;
    let mut target = to.connect().await?;
    let mut reading = source.0.begin().await.map_err(describe)?;
    let mut writing = target.begin().await.map_err(describe)?;

    let tables = parents_first(&mut reading).await?;
    let all = tables.join(", ");
    run(&mut writing, format!("LOCK TABLE {all} NOWAIT"))
        .await
        .map_err(|_| format!("{to} is in use"))?;
    for table in &tables {
        if !run(&mut writing, format!("SELECT 1 FROM {table} LIMIT 1")).await?.is_empty() {
            return Err(format!("{to} already holds data; give an empty database"));
        }
    }
    let mut rows = 0;
    for table in &tables {
        rows += copy_table(&mut reading, &mut writing, table)
            .await
            .map_err(|cause| format!("table {table}: {cause}"))?;
    }
    run(&mut writing, format!("ANALYZE {all}")).await?;
    writing.commit().await.map_err(describe)?;
    Ok(rows)
}

/// `statement` may hold names from the schema, and nothing else from the database.
async fn run(connection: &mut AnyConnection, statement: String) -> Result<Vec<AnyRow>, String> {
    sqlx::query(AssertSqlSafe(statement)).fetch_all(connection).await.map_err(describe)
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

async fn parents_first(source: &mut AnyConnection) -> Result<Vec<String>, String> {
    let select = sqlx::query_as(
        r#"SELECT t.name, COALESCE(k."table", t.name) FROM sqlite_schema t LEFT JOIN pragma_foreign_key_list(t.name) k
           WHERE t.type = 'table' AND t.name NOT GLOB '_sqlx_*' AND t.name NOT GLOB 'sqlite_*'"#,
    );
    let mut links: Vec<(String, String)> = select.fetch_all(source).await.map_err(describe)?;
    let mut ordered = Vec::new();
    while !links.is_empty() {
        let is_left = |table: &String| links.iter().any(|(left, _)| left == table);
        let waits = |table: &String| {
            links.iter().any(|(child, parent)| child == table && parent != table && is_left(parent))
        };
        let next = links
            .iter()
            .map(|(table, _)| table)
            .find(|table| !waits(table))
            .ok_or("its tables refer to each other in a circle")?
            .clone();
        links.retain(|(table, _)| *table != next);
        ordered.push(quoted(&next));
    }
    Ok(ordered)
}

async fn copy_table(
    source: &mut AnyConnection,
    target: &mut AnyConnection,
    table: &str,
) -> Result<usize, String> {
    let columns = run(source, format!("PRAGMA table_info({table})")).await?;
    let columns = columns.iter().map(|column| {
        Ok((column.try_get::<String, _>("name")?, column.try_get::<String, _>("type")? == "BIGINT"))
    });
    let columns: Vec<(String, bool)> = columns.collect::<sqlx::Result<_>>().map_err(describe)?;
    let names = columns.iter().map(|(name, _)| quoted(name)).collect::<Vec<_>>().join(", ");
    let size = columns
        .iter()
        .map(|(name, _)| format!("COALESCE(LENGTH({}), 0)", quoted(name)))
        .collect::<Vec<_>>()
        .join(" + ");
    let largest = run(source, format!("SELECT COALESCE(MAX({size}), 0) + 1 FROM {table}")).await?;
    let largest: i64 = largest.first().map_or(Ok(1), |row| row.try_get(0)).map_err(describe)?;
    let (width, at_once) = (columns.len(), (BYTES_AT_ONCE / largest).clamp(1, ROWS_AT_ONCE));

    let (mut copied, mut after) = (0, i64::MIN + 1);
    loop {
        let rows = run(source, format!("SELECT {names}, rowid FROM {table} WHERE rowid > {after} ORDER BY rowid LIMIT {at_once}")).await?;
        let Some(last) = rows.last() else { return Ok(copied) };
        after = last.try_get(width).map_err(describe)?;
        let places = |row: usize| {
            (1..=width)
                .map(|column| format!("${}", row * width + column))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let values = (0..rows.len()).map(places).collect::<Vec<_>>().join("), (");
        let mut insert =
            sqlx::query(AssertSqlSafe(format!("INSERT INTO {table} ({names}) VALUES ({values})")));
        for row in &rows {
            for (at, (_, is_number)) in columns.iter().enumerate() {
                insert = match is_number {
                    true => insert.bind(row.try_get::<Option<i64>, _>(at).map_err(describe)?),
                    false => insert.bind(row.try_get::<Option<String>, _>(at).map_err(describe)?),
                };
            }
        }
        insert.execute(&mut *target).await.map_err(describe)?;
        copied += rows.len();
    }
}
