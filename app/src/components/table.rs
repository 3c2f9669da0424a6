//! Lists: filters and paging live in the URL.

use leptos::context::Provider;
use leptos::prelude::*;

use super::Hidden;
use super::form::Within;
use crate::islands::LiveForm;
use crate::text::t;
use crate::visit::{Flash, Visit};

/// On a phone, each row becomes a block of labelled lines.
#[component]
pub(crate) fn Table(
    /// An empty one is for actions.
    heads: Vec<String>,
    rows: Vec<Vec<AnyView>>,
    /// What to say, and do, when there are no rows.
    empty: String,
    #[prop(default = None)] next_cursor: Option<String>,
) -> impl IntoView {
    let visit = Visit::current();
    let first = visit.query("cursor").map(
        |_| view! { <a class="button" href=visit.with_query("cursor", "")>{t!("list-first")}</a> },
    );
    let next = next_cursor.map(|cursor| view! { <a class="button" rel="next" href=visit.with_query("cursor", &cursor)>{t!("list-next")}</a> });
    let paging = (first.is_some() || next.is_some())
        .then(|| view! { <div class="actions">{first}{next}</div> });
    if rows.is_empty() {
        return view! { <p class="panel empty">{empty}</p>{paging} }.into_any();
    }
    let row = |cells: Vec<AnyView>| {
        let cells = cells
            .into_iter()
            .zip(heads.clone())
            .map(|(cell, head)| view! { <td data-label=head><div>{cell}</div></td> });
        view! { <tr>{cells.collect_view()}</tr> }
    };
    let rows = rows.into_iter().map(row).collect_view();
    let head = |text: String| match text.is_empty() {
        true => view! { <th><span class="unseen">{t!("list-actions")}</span></th> }.into_any(),
        false => view! { <th>{text}</th> }.into_any(),
    };
    view! {
        <table class="table">
            <thead><tr>{heads.into_iter().map(head).collect_view()}</tr></thead>
            <tbody>{rows}</tbody>
        </table>
        {paging}
    }
    .into_any()
}

/// One row for [`Table`].
macro_rules! cells {
    ($($cell:expr),+ $(,)?) => {
        vec![$(leptos::prelude::IntoAny::into_any($cell)),+]
    };
}
pub(crate) use cells;

/// Its fields show what the URL holds, and what is wrong with that.
#[component]
pub(crate) fn FilterBar(faults: Vec<(String, String)>, children: Children) -> impl IntoView {
    let visit = Visit::current();
    let shown = Flash { typed: visit.filters().0, field_messages: faults, ..Flash::default() };
    let tenant = visit.query("tenant").unwrap_or_default();
    view! {
        <search class="filters">
            <LiveForm action=visit.path().to_owned() offline_text=t!("form-offline") kind="get".to_owned()>
                <Hidden name="tenant" value=tenant />
                <Provider value=Within { refused: Some(shown), instance: Some("filter".to_owned()) }>{children()}</Provider>
                <button class="button">{t!("list-filter")}</button>
            </LiveForm>
        </search>
    }
    .into_any()
}
