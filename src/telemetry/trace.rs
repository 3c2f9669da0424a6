use opentelemetry::Context;
use opentelemetry::trace::{SpanContext, SpanId, TraceContextExt, TraceFlags, TraceId, TraceState};
use tracing::Span;
use tracing_opentelemetry::OpenTelemetrySpanExt;

/// The current span as a W3C `traceparent`, if it is being exported.
pub(crate) fn current_trace() -> Option<String> {
    let context = Span::current().context();
    let span = context.span();
    let span = span.span_context();
    span.is_sampled().then(|| format!("00-{}-{}-01", span.trace_id(), span.span_id()))
}

/// Makes `span`, which must not have been entered yet, a child of that `traceparent`.
pub fn continue_trace(span: Span, trace: Option<&str>) -> Span {
    if let Some(parent) = trace.and_then(parse) {
        // It fails only where traces are off.
        let _ = span.set_parent(Context::new().with_remote_span_context(parent));
    }
    span
}

fn parse(trace: &str) -> Option<SpanContext> {
    let mut parts = trace.split('-').skip(1);
    let (trace, span) =
        (TraceId::from_hex(parts.next()?).ok()?, SpanId::from_hex(parts.next()?).ok()?);
    let flags = TraceFlags::new(u8::from_str_radix(parts.next()?, 16).ok()?);
    Some(SpanContext::new(trace, span, flags, true, TraceState::NONE))
}
