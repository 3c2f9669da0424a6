//! Cloudflare Turnstile. Without keys, nothing is ever asked.

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde_json::json;
use url::Url;

use crate::id::RequestId;
use crate::tenant::Site;
use crate::{Call, Error, Result};

pub const VERIFY_URL: &str = "https://challenges.cloudflare.com/turnstile/v0/siteverify";
const LONGEST_TOKEN: usize = 2048;
const TRIES: usize = 2;

#[derive(Clone, PartialEq, Eq)]
pub struct CaptchaKeys {
    pub site_key: String,
    pub secret: String,
}

impl std::fmt::Debug for CaptchaKeys {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "CaptchaKeys({}, ..)", self.site_key)
    }
}

pub struct CaptchaConfig {
    /// For sites that have none of their own.
    pub keys: Option<CaptchaKeys>,
    pub verify_url: Url,
    /// For each try.
    pub timeout: Duration,
    pub fail_open: bool,
}

/// What a widget is for. A token made for one form does not pass on another.
#[derive(Clone, Copy, Debug, strum::Display)]
#[strum(serialize_all = "snake_case")]
pub enum Purpose {
    Register,
    Login,
    Contact,
}

pub(crate) struct Turnstile {
    config: CaptchaConfig,
    /// Made on first use, because loading the system's certificates takes time and memory.
    client: tokio::sync::OnceCell<reqwest::Client>,
}

#[derive(Deserialize)]
struct Reply {
    success: bool,
    hostname: Option<String>,
    action: Option<String>,
    #[serde(default, rename = "error-codes")]
    errors: Vec<String>,
}

impl Call {
    /// The key for the widget, if this site asks for captchas.
    pub fn captcha_site_key(&self) -> Option<&str> {
        self.captcha_keys().map(|keys| keys.site_key.as_str())
    }

    fn captcha_keys(&self) -> Option<&CaptchaKeys> {
        self.site.captcha.as_ref().or(self.core.turnstile.config.keys.as_ref())
    }

    /// Checks the client's token, and returns the call to go on with: in an outage that is let
    /// pass, one with halved limits.
    pub(crate) async fn past_captcha(&self, purpose: Purpose) -> Result<Self> {
        let Some(keys) = self.captcha_keys() else { return Ok(self.clone()) };
        self.core.metrics.captcha_challenges.inc();
        let token = self.client.captcha_token.as_deref();
        let token = token
            .filter(|token| (1..=LONGEST_TOKEN).contains(&token.len()))
            .ok_or(Error::CaptchaRequired)?;
        let turnstile = &self.core.turnstile;
        // A token works once; with the same key, a second try does not count as a second use.
        let question = json!({
            "secret": keys.secret,
            "response": token,
            "remoteip": self.client.ip,
            "idempotency_key": self.core.new_id::<RequestId>(),
        });

        match turnstile.ask(question.to_string()).await {
            Ok(reply) if reply.success => self.accept(&reply, purpose),
            Ok(reply)
                if reply
                    .errors
                    .iter()
                    .any(|code| code.ends_with("-input-secret") || code == "bad-request") =>
            {
                Err(Error::Unavailable(format!(
                    "Turnstile refuses our request or key: {}",
                    reply.errors.join(", ")
                )))
            }
            Ok(_) => Err(Error::CaptchaRequired),
            Err(outage) if turnstile.config.fail_open => {
                tracing::warn!(cause = outage, "Turnstile is down; going on with halved limits");
                let policy = Arc::new(self.policy().with_halved_limits());
                Ok(Self {
                    site: Arc::new(Site { policy, ..Site::clone(&self.site) }),
                    ..self.clone()
                })
            }
            Err(outage) => Err(Error::Unavailable(format!("Turnstile is down: {outage}"))),
        }
    }

    fn accept(&self, reply: &Reply, purpose: Purpose) -> Result<Self> {
        let mut hosts =
            std::iter::once(&self.site.url).chain(&self.site.allowed_origins).map(|url| url.host());
        let is_here =
            reply.hostname.as_deref().is_some_and(|solved_at| hosts.any(|host| host == solved_at));
        // An app's own widget need not name an action.
        let is_for_this = reply
            .action
            .as_deref()
            .is_none_or(|action| action.is_empty() || action == purpose.to_string());
        (is_here && is_for_this).then(|| self.clone()).ok_or(Error::CaptchaRequired)
    }
}

impl Turnstile {
    pub fn new(config: CaptchaConfig) -> Self {
        Self { config, client: Default::default() }
    }

    /// An error is an outage.
    async fn ask(&self, question: String) -> Result<Reply, String> {
        let mut outcome = Err(String::new());
        for _ in 0..TRIES {
            outcome = self.ask_once(question.clone()).await.map_err(|error| error.to_string());
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }

    async fn ask_once(
        &self,
        question: String,
    ) -> Result<Reply, Box<dyn std::error::Error + Send + Sync>> {
        let client =
            self.client.get_or_try_init(async || reqwest::Client::builder().build()).await?;
        let request =
            client.post(self.config.verify_url.clone()).header("content-type", "application/json");
        let response = request.body(question).timeout(self.config.timeout).send().await?;
        let status = response.status();
        let body = response.bytes().await?;
        match serde_json::from_slice::<Reply>(&body) {
            Ok(reply) if reply.errors.iter().any(|code| code == "internal-error") => {
                Err("internal-error".into())
            }
            Ok(reply) if !status.is_server_error() => Ok(reply),
            // A wrong URL is our fault, and no reason to let anyone pass.
            Err(_)
                if status.is_client_error() && status != reqwest::StatusCode::TOO_MANY_REQUESTS =>
            {
                Ok(Reply {
                    success: false,
                    hostname: None,
                    action: None,
                    errors: vec!["bad-request".to_owned()],
                })
            }
            _ => Err(format!("status {status}").into()),
        }
    }
}
