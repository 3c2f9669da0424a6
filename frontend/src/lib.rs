//! The WASM entry point. Leptos's loader calls [`hydrate`], and then each island on the page.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn hydrate() {
    console_error_panic_hook::set_once();
    leptos::mount::hydrate_islands();
    pforte_app::islands::navigation::take_over();
}
