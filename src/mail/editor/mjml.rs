use mrml::prelude::render::RenderOptions;

use crate::mail::Unrenderable;

/// The compiler recurses, so these two bound its stack however the tags are nested.
const MOST_TAGS: usize = 4000;
const STACK_BYTES: usize = 256 << 20;

/// The layout becomes a whole page; any other template becomes what stands in a page's body.
pub(super) async fn compile(source: &str, is_layout: bool) -> Result<String, Unrenderable> {
    if source.matches('<').count() > MOST_TAGS {
        return Err(Unrenderable::Mjml(format!("more than {MOST_TAGS} tags")));
    }
    let source = match source.contains("<mjml") {
        true => source.to_owned(),
        false => format!("<mjml><mj-body>{source}</mj-body></mjml>"),
    };
    let (sender, receiver) = tokio::sync::oneshot::channel();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread
        .spawn(move || sender.send(to_html(&source)))
        .map_err(|error| Unrenderable::Mjml(error.to_string()))?;
    let page = receiver.await.unwrap_or_else(|_| Err("the compiler gave up".to_owned()));
    let page = page.map_err(Unrenderable::Mjml)?;
    Ok(if is_layout { page } else { column_styles(&page) + body_of(&page).unwrap_or(&page) })
}

fn to_html(source: &str) -> Result<String, String> {
    // The default loader refuses every `mj-include`, and no font is fetched from elsewhere.
    let options = RenderOptions { fonts: Default::default(), ..RenderOptions::default() };
    let parsed = mrml::parse(source).map_err(|error| error.to_string())?;
    parsed.element.render(&options).map_err(|error| error.to_string())
}

/// Without them, columns never stand side by side.
fn column_styles(page: &str) -> String {
    let head = page.split("<body").next().unwrap_or_default();
    let styles = head.split("<style").skip(1).filter_map(|rest| rest.split_once("</style>"));
    styles
        .filter(|(style, _)| style.contains("mj-column"))
        .map(|(style, _)| format!("<style{style}</style>"))
        .collect()
}

fn body_of(page: &str) -> Option<&str> {
    Some(page.split_once("<body")?.1.split_once('>')?.1.rsplit_once("</body>")?.0)
}
