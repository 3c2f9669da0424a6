//! This process's figures, in Prometheus's text format. `docs/operations.md` lists them.

use std::time::Duration;

use prometheus_client::encoding::text;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

use crate::audit::Action;
use crate::clock::Timestamp;
use crate::database::Sql;
use crate::{Core, Error, Result};

const BACKLOG_WITHIN: Duration = Duration::from_secs(3);
const DURATION_BUCKETS: [f64; 12] =
    [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.15, 0.25, 0.5, 1.0, 2.5, 5.0];

type Labels<const N: usize> = [(&'static str, String); N];

pub struct Metrics {
    login_success: Counter,
    login_failure: Counter,
    lockouts: Counter,
    cap_reached: Counter,
    pub(crate) totp_failure: Counter,
    pub(crate) captcha_challenges: Counter,
    pub(crate) refresh_success: Counter,
    pub(crate) rate_limit_block: Counter,
    pub(crate) email_enqueued: Counter,
    pub(crate) email_failed: Counter,
    pub(crate) email_send_latency_ms: Histogram,
    requests: Family<Labels<3>, Counter>,
    durations: Family<Labels<2>, Histogram>,
    registry: Registry,
}

fn add<M: Metric + Clone>(registry: &mut Registry, name: &str, help: &str, metric: M) -> M {
    registry.register(name, help, metric.clone());
    metric
}

impl Metrics {
    pub(crate) fn new(hash_refused: Counter) -> Self {
        let mut registry = Registry::default();
        add(
            &mut registry,
            "hash_refused",
            "Passwords turned away because the hashing queue was full",
            hash_refused,
        );
        let mut counter = |name, help| add(&mut registry, name, help, Counter::default());
        Self {
            login_success: counter("login_success", "Completed sign-ins"),
            login_failure: counter("login_failure", "Refused sign-in steps"),
            lockouts: counter("lockouts", "Waits imposed after wrong passwords"),
            cap_reached: counter("cap_reached", "Spending caps reached"),
            totp_failure: counter("totp_failure", "Wrong authenticator codes"),
            captcha_challenges: counter(
                "captcha_challenges",
                "Requests that had to pass a captcha",
            ),
            refresh_success: counter("refresh_success", "Refresh tokens exchanged"),
            rate_limit_block: counter("rate_limit_block", "Refusals by a rate limit"),
            email_enqueued: counter("email_enqueued", "Mails asked for"),
            email_failed: counter("email_failed", "Mails that have used up their tries"),
            email_send_latency_ms: add(
                &mut registry,
                "email_send_latency_ms",
                "From a mail being asked for to the mail server taking it",
                Histogram::new(exponential_buckets(31.25, 2.0, 16)),
            ),
            requests: add(&mut registry, "http_requests", "Requests answered", Family::default()),
            durations: add(
                &mut registry,
                "http_request_duration_seconds",
                "Time to the start of the answer",
                Family::new_with_constructor(
                    (|| Histogram::new(DURATION_BUCKETS)) as fn() -> Histogram,
                ),
            ),
            registry,
        }
    }

    pub(crate) fn counter_of(&self, action: Action) -> Option<&Counter> {
        match action {
            Action::SignInSucceeded => Some(&self.login_success),
            Action::SignInFailed => Some(&self.login_failure),
            Action::LockedOut => Some(&self.lockouts),
            Action::CapReached => Some(&self.cap_reached),
            _ => None,
        }
    }

    /// Each new `method` or `route` is kept for good, so a client must not be able to choose them.
    pub fn count_request(&self, method: &str, route: &str, status: u16, took: Duration) {
        let (method, route) = (("method", method.to_owned()), ("route", route.to_owned()));
        self.requests
            .get_or_create(&[method.clone(), route.clone(), ("status", status.to_string())])
            .inc();
        self.durations.get_or_create(&[method, route]).observe(took.as_secs_f64());
    }
}

impl Core {
    pub fn metrics(&self) -> &Metrics {
        &self.metrics
    }

    /// Also while the database is away.
    pub async fn scrape(&self) -> Result<String> {
        let backlog = tokio::time::timeout(BACKLOG_WITHIN, self.mail_backlog())
            .await
            .ok()
            .and_then(Result::ok);
        let mut now = Registry::default();
        now.register(
            "database_up",
            "Whether the database answers",
            ConstGauge::new(i64::from(backlog.is_some())),
        );
        now.register(
            "hash_queue_length",
            "Passwords waiting for a worker",
            ConstGauge::new(self.hasher.pool.waiting() as u64),
        );
        if let Some(backlog) = backlog {
            let states = add(
                &mut now,
                "mail_backlog",
                "Mail that has not gone out",
                Family::<Labels<1>, Gauge>::default(),
            );
            let of = |state: &'static str| backlog.iter().filter(move |(name, ..)| name == state);
            for state in ["waiting", "failed", "unrenderable"] {
                states
                    .get_or_create(&[("state", state.to_owned())])
                    .set(of(state).map(|(_, count, _)| count).sum());
            }
            let oldest = of("waiting").map(|(.., since)| self.now().since(*since).as_secs()).max();
            now.register(
                "mail_oldest_waiting_seconds",
                "Age of the oldest waiting mail",
                ConstGauge::new(oldest.unwrap_or_default()),
            );
        }
        let mut page = String::new();
        text::encode_registry(&mut page, &self.metrics.registry)
            .and_then(|()| text::encode(&mut page, &now))
            .map_err(Error::internal)?;
        Ok(page)
    }

    async fn mail_backlog(&self) -> Result<Vec<(String, i64, Timestamp)>> {
        let select = Sql::across_tenants(
            "SELECT state, COUNT(*), MIN(created_at) FROM (
                SELECT CASE WHEN problem IS NULL THEN 'waiting' ELSE 'unrenderable' END AS state, created_at
                FROM mail_events WHERE state = 'waiting'
                UNION ALL SELECT state, created_at FROM mail_messages WHERE state IN ('waiting', 'failed')
             ) unsent GROUP BY state",
        );
        select.all(&mut self.database.reader()).await
    }
}
