//! Spans, exported over OTLP/HTTP from a thread of their own.

use std::time::Duration;

use opentelemetry_otlp::{SpanExporter, WithExportConfig};
use opentelemetry_sdk::Resource;
use opentelemetry_sdk::trace::SdkTracerProvider;
use url::Url;

use crate::start::Stop;

const EXPORT_WITHIN: Duration = Duration::from_secs(3);

pub fn provider(collector: &Url) -> Result<SdkTracerProvider, Stop> {
    let exporter = SpanExporter::builder()
        .with_http()
        .with_endpoint(format!("{}/v1/traces", collector.as_str().trim_end_matches('/')))
        .with_timeout(EXPORT_WITHIN)
        .build()
        .map_err(|error| {
            Stop::setting("OTEL_EXPORTER_OTLP_ENDPOINT", format!("cannot be used: {error}"))
        })?;
    let name = std::env::var("OTEL_SERVICE_NAME").unwrap_or_else(|_| "pforte".to_owned());
    let resource = Resource::builder().with_service_name(name).build();
    Ok(SdkTracerProvider::builder().with_batch_exporter(exporter).with_resource(resource).build())
}
