//! Settings of the SQLite library that no `PRAGMA` reaches.
#![expect(unsafe_code, reason = "sqlx has no call for these")]

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;
use std::sync::Once;

use libsqlite3_sys as ffi;

/// Before the first connection is opened.
pub(super) fn tune() {
    static TUNED: Once = Once::new();
    TUNED.call_once(|| {
        // Counting its memory makes all connections share one lock for every allocation.
        // SAFETY: the option takes one `int`. Every connection is opened after this `Once`, so no
        // other thread is inside SQLite.
        unsafe { ffi::sqlite3_config(ffi::SQLITE_CONFIG_MEMSTATUS, 0 as c_int) };
        // SAFETY: the function has the signature of an entry point, and lives as long as the program.
        unsafe { ffi::sqlite3_auto_extension(Some(keep_plans)) };
    });
}

/// Otherwise a statement on a table with a partial index is compiled anew for every bound value.
unsafe extern "C" fn keep_plans(
    connection: *mut ffi::sqlite3,
    _error: *mut *mut c_char,
    _api: *const ffi::sqlite3_api_routines,
) -> c_int {
    let (option, on, no_reply) =
        (ffi::SQLITE_DBCONFIG_ENABLE_QPSG, 1 as c_int, null_mut::<c_int>());
    // SAFETY: SQLite passes the connection that it is opening, and the option takes these two.
    unsafe { ffi::sqlite3_db_config(connection, option, on, no_reply) }
}
