mod redact;
mod traces;

use std::io::{self, IsTerminal};
use std::str::FromStr;

use opentelemetry::trace::TracerProvider;
use opentelemetry_sdk::trace::SdkTracerProvider;
use tracing_subscriber::filter::{Targets, filter_fn};
use tracing_subscriber::prelude::*;

use crate::settings::Settings;
use crate::start::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
}

impl Default for Format {
    fn default() -> Self {
        if io::stderr().is_terminal() { Self::Text } else { Self::Json }
    }
}

impl FromStr for Format {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        match text {
            "text" => Ok(Self::Text),
            "json" => Ok(Self::Json),
            _ => Err(()),
        }
    }
}

/// Dropping it exports the last spans.
pub struct Flush(Option<SdkTracerProvider>);

impl Drop for Flush {
    fn drop(&mut self) {
        let _ = self.0.as_ref().map(SdkTracerProvider::shutdown);
    }
}

/// Logs go to standard error. Only Pforte's own are kept: libraries log addresses and statements.
pub fn start(settings: &Settings) -> Result<Flush, Stop> {
    let log = tracing_subscriber::fmt::layer().with_writer(|| redact::Redacted).with_target(false);
    let log = match settings.log_format {
        Format::Text => log.with_ansi(io::stderr().is_terminal()).boxed(),
        Format::Json => log.json().flatten_event(true).with_span_list(false).boxed(),
    };
    let provider = settings.trace_collector.as_ref().map(traces::provider).transpose()?;
    // Without events, which would get past the log's redaction.
    let own_spans = filter_fn(|about| about.is_span() && about.target().starts_with("pforte"));
    let spans = provider.as_ref().map(|provider| {
        tracing_opentelemetry::layer()
            .with_location(false)
            .with_threads(false)
            .with_tracer(provider.tracer("pforte"))
            .with_filter(own_spans)
    });
    tracing_subscriber::registry()
        .with(log.with_filter(Targets::new().with_target("pforte", settings.log_level)))
        .with(spans)
        .init();
    Ok(Flush(provider))
}
