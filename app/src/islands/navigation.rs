//! Links and forms without full reloads: fetch the page that the server would show anyway, put it
//! in place, and hydrate its islands.

use std::cell::{Cell, RefCell};

use leptos::ev::{self, MouseEvent};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Document, DomParser, Element, FormData, Headers, HtmlAnchorElement, HtmlElement,
    HtmlFormElement, RequestInit, Response, SupportedType, Url, UrlSearchParams,
};

/// Asks the server to report a redirect in [`LOCATION_HEADER`] instead of making it. A script
/// could not follow one to another origin.
pub const REQUEST_HEADER: &str = "pforte-navigation";
pub const LOCATION_HEADER: &str = "pforte-location";
const MAX_REDIRECTS: usize = 10;

thread_local! {
    /// Counts navigations, so that a slow reply does not replace a later one.
    static LATEST: Cell<u32> = const { Cell::new(0) };
    /// The path and query of what is on screen.
    static SHOWN: RefCell<String> = const { RefCell::new(String::new()) };
}

#[wasm_bindgen]
extern "C" {
    /// Set by Leptos's island loader for this purpose.
    #[wasm_bindgen(js_name = __hydrateIsland)]
    fn hydrate_island(element: &Element, component: &str);
}

pub fn take_over() {
    SHOWN.set(path_and_query());
    // Both listen for as long as the document lives.
    let _ = window_event_listener(ev::click, |event| {
        if let Some(href) = plain_link(&event) {
            event.prevent_default();
            visit(href, false);
        }
    });
    let _ = window_event_listener(ev::popstate, |_| {
        if SHOWN.with_borrow(|shown| *shown != path_and_query()) {
            visit(location().href().unwrap_or_default(), true);
        }
    });
    if let Some(root) = document().document_element() {
        let _ = root.set_attribute("data-hydrated", "");
    }
}

pub(super) async fn submit(form: &HtmlFormElement) -> Result<(), JsValue> {
    let fields = FormData::new_with_form(form)?;
    // Attributes, since a field named `action` would hide the property.
    let attribute = |name| form.get_attribute(name).unwrap_or_default();
    let action = Url::new_with_base(&attribute("action"), &location().href()?)?.href();
    if !attribute("enctype").is_empty() {
        return navigate(action, Some(fields.into()), false).await;
    }
    let fields = UrlSearchParams::new_with_str_sequence_sequence(&fields)?;
    if attribute("method") == "get" {
        return navigate(format!("{action}?{}", String::from(fields.to_string())), None, false)
            .await;
    }
    navigate(action, Some(fields.into()), false).await
}

/// Fetches this page again, and goes wherever it now leads unless it still holds `selector`.
pub(super) async fn reload_unless(selector: &str) -> Result<(), JsValue> {
    let (href, shown) = (location().href()?, LATEST.get());
    let response = fetch(&href, None).await?;
    let html = JsFuture::from(response.text()?).await?.as_string().unwrap_or_default();
    if LATEST.get() != shown || response.status() >= 500 {
        return Ok(());
    }
    if let Some(next) = response.headers().get(LOCATION_HEADER)? {
        return location().replace(&next);
    }
    match DomParser::new()?
        .parse_from_string(&html, SupportedType::TextHtml)?
        .query_selector(selector)?
    {
        Some(_) => Ok(()),
        None => navigate(href, None, true).await,
    }
}

fn visit(href: String, replace: bool) {
    spawn_local(async move {
        if navigate(href.clone(), None, replace).await.is_err() {
            // The browser explains a failure better than we can.
            let _ = location().assign(&href);
        }
    });
}

async fn navigate(
    mut href: String,
    mut body: Option<JsValue>,
    replace: bool,
) -> Result<(), JsValue> {
    LATEST.set(LATEST.get().wrapping_add(1));
    let this_one = LATEST.get();
    for _ in 0..MAX_REDIRECTS {
        let is_post = body.is_some();
        let response = fetch(&href, body.take()).await?;
        let html = JsFuture::from(response.text()?).await?.as_string().unwrap_or_default();
        if LATEST.get() != this_one {
            return Ok(());
        }
        if let Some(next) = response.headers().get(LOCATION_HEADER)? {
            let next = Url::new_with_base(&next, &href)?;
            href = next.href();
            if next.origin() == location().origin()? {
                continue;
            }
            break;
        }

        let page = DomParser::new()?.parse_from_string(&html, SupportedType::TextHtml)?;
        // Not one of our pages, or one of a newer version, which needs its own WASM.
        if root_attribute(&page, "data-assets") != root_attribute(&document(), "data-assets") {
            if is_post {
                return Err(JsValue::NULL);
            }
            break;
        }
        if !is_post {
            record(&href, replace)?;
        }
        return show(&page);
    }
    location().assign(&href)
}

pub(super) async fn fetch(href: &str, body: Option<JsValue>) -> Result<Response, JsValue> {
    let headers = Headers::new()?;
    headers.set("accept", "text/html")?;
    headers.set(REQUEST_HEADER, "1")?;
    let request = RequestInit::new();
    request.set_headers(&headers);
    if let Some(body) = body {
        request.set_method("POST");
        request.set_body(&body);
    }
    JsFuture::from(window().fetch_with_str_and_init(href, &request)).await?.dyn_into()
}

fn record(href: &str, replace: bool) -> Result<(), JsValue> {
    let history = window().history()?;
    if replace || href == location().href()? {
        history.replace_state_with_url(&JsValue::NULL, "", Some(href))?;
    } else {
        history.push_state_with_url(&JsValue::NULL, "", Some(href))?;
    }
    SHOWN.set(path_and_query());
    Ok(())
}

fn show(page: &Document) -> Result<(), JsValue> {
    let document = document();
    document.set_title(&page.title());
    if let Some((root, language)) = document.document_element().zip(root_attribute(page, "lang")) {
        root.set_attribute("lang", &language)?;
    }
    document.set_body(page.body().as_ref());

    let islands = document.query_selector_all("leptos-island")?;
    for island in (0..islands.length()).filter_map(|index| islands.item(index)) {
        let island: Element = island.unchecked_into();
        hydrate_island(&island, &island.get_attribute("data-component").unwrap_or_default());
    }

    window().scroll_to_with_x_and_y(0.0, 0.0);
    // As after a real load, a screen reader must start from the new page.
    let start = document.query_selector("[autofocus]")?.or(document.query_selector("h1")?);
    start.map_or(Ok(()), |start| start.unchecked_into::<HtmlElement>().focus())
}

/// The target of an ordinary click on an ordinary link within this origin.
fn plain_link(event: &MouseEvent) -> Option<String> {
    let modified = event.ctrl_key() || event.meta_key() || event.shift_key() || event.alt_key();
    if modified || event.button() != 0 || event.default_prevented() {
        return None;
    }
    let selector = "a[href]:not([href^='#'], [target], [download])";
    let link = event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()??;
    let link: HtmlAnchorElement = link.dyn_into().ok()?;
    (link.origin() == location().origin().ok()?).then(|| link.href())
}

fn root_attribute(page: &Document, name: &str) -> Option<String> {
    page.document_element()?.get_attribute(name)
}

fn path_and_query() -> String {
    location().pathname().unwrap_or_default() + &location().search().unwrap_or_default()
}
