use leptos::prelude::*;

const TOP: f64 = 18.0;
const HEIGHT: f64 = 132.0;
/// In percent of the width, left of the bars.
const MARGIN: f64 = 9.0;

pub(crate) struct Series {
    pub name: String,
    /// Picks its colour.
    pub class: &'static str,
    pub values: Vec<i64>,
}

/// Stacked bars. Widths are percentages and heights pixels, so that the text keeps its size.
#[component]
pub(crate) fn BarChart(title: String, labels: Vec<String>, series: [Series; 2]) -> impl IntoView {
    let total = |at: usize| series.iter().map(|one| one.values[at]).sum::<i64>();
    let ceiling = round_up((0..labels.len()).map(total).max().unwrap_or(0));
    let height_of = |value: i64| HEIGHT * value as f64 / ceiling as f64;
    let slot = (100.0 - MARGIN) / labels.len() as f64;
    let percent = |value: f64| format!("{value:.2}%");

    let grid = [0, ceiling / 2, ceiling].map(|value| {
        let y = TOP + HEIGHT - height_of(value);
        view! { <line x1="0" x2="100%" y1=y y2=y />{(value > 0).then(|| view! { <text x="0" y=y - 5.0>{value}</text> })} }
    });
    let mut told = Vec::new();
    let bars = labels.iter().enumerate().map(|(at, label)| {
        let (left, mut top) = (MARGIN + slot * at as f64, TOP + HEIGHT);
        let parts = series.iter().map(|one| {
            let height = height_of(one.values[at]);
            top -= height;
            view! { <rect class=one.class x=percent(left + slot * 0.18) width=percent(slot * 0.64) y=top height=height rx="1.5" /> }
        }).collect_view();
        let figures: Vec<_> = series.iter().map(|one| format!("{} {}", one.name, one.values[at])).collect();
        let tip = format!("{label}: {}", figures.join(", "));
        told.extend((total(at) > 0).then(|| tip.clone()));
        let is_labelled = (labels.len() - 1 - at).is_multiple_of(4);
        let label = is_labelled.then(|| view! { <text x=percent(left + slot * 0.82) y=TOP + HEIGHT + 18.0 text-anchor="end">{label.clone()}</text> });
        view! { <g><title>{tip}</title>{parts}{label}</g> }
    }).collect_view();
    let legend = series.iter().map(|one| {
        view! { <li class=one.class><strong>{one.values.iter().sum::<i64>()}</strong>" "{one.name.clone()}</li> }
    }).collect_view();
    let in_words = format!("{title}. {}", told.join("; "));
    view! {
        <section class="panel chart">
            <h2>{title}</h2>
            <ul class="legend">{legend}</ul>
            <svg width="100%" height=TOP + HEIGHT + 24.0 role="img" aria-label=in_words>{grid}{bars}</svg>
        </section>
    }
    .into_any()
}

/// The next round figure whose half is whole too.
fn round_up(most: i64) -> i64 {
    let figures = (0..18).flat_map(|power| [2, 4, 6, 8, 10].map(|digit| digit * 10i64.pow(power)));
    figures.into_iter().find(|&figure| figure >= most).unwrap_or(most)
}
