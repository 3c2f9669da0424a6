mod files;
mod hashes;
mod round_trip;

use std::io::Cursor;

use super::{Import, Report, import};
use crate::Result;
use crate::testing::World;

async fn imported(world: &World, file: impl Into<Vec<u8>>, dry_run: bool) -> Result<Report> {
    import(&world.console(), Import { file: Cursor::new(file.into()), dry_run }, |_| async {}).await
}

fn counts(report: &Report) -> [u64; 3] {
    [report.imported, report.existing, report.refused]
}
