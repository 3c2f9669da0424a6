//! Amazon SES v2.

use std::time::Duration;

use aws_config::retry::RetryConfig;
use aws_config::timeout::TimeoutConfig;
use aws_sdk_sesv2::Client;
use aws_sdk_sesv2::config::{Credentials, Region};
use aws_sdk_sesv2::error::{ProvideErrorMetadata, SdkError};
use aws_sdk_sesv2::operation::send_email::SendEmailError;
use aws_sdk_sesv2::primitives::Blob;
use aws_sdk_sesv2::types::{Destination, EmailContent, RawMessage};
use tokio::sync::OnceCell;
use url::Url;

use super::Failure;

const SEND_TIMEOUT: Duration = Duration::from_secs(30);

pub struct SesConfig {
    pub region: String,
    /// Access key id and secret. Without them the SDK looks in its usual places.
    pub keys: Option<(String, String)>,
    pub session_token: Option<String>,
    pub endpoint: Option<Url>,
}

pub(in crate::mail) struct Ses {
    config: SesConfig,
    /// Made on first use, because loading the system's certificates takes time and memory.
    client: OnceCell<Client>,
}

impl Ses {
    pub fn new(config: SesConfig) -> Self {
        Self { config, client: OnceCell::new() }
    }

    async fn client(&self) -> &Client {
        let connect = async || {
            let SesConfig { region, keys, session_token, endpoint } = &self.config;
            // The SDK's own retries could send a mail twice.
            let mut loader = aws_config::from_env()
                .region(Region::new(region.clone()))
                .retry_config(RetryConfig::disabled())
                .timeout_config(TimeoutConfig::builder().operation_timeout(SEND_TIMEOUT).build());
            if let Some((id, secret)) = keys {
                loader = loader.credentials_provider(Credentials::new(
                    id,
                    secret,
                    session_token.clone(),
                    None,
                    "settings",
                ));
            }
            if let Some(endpoint) = endpoint {
                loader = loader.endpoint_url(endpoint.as_str().trim_end_matches('/'));
            }
            Client::new(&loader.load().await)
        };
        Box::pin(self.client.get_or_init(connect)).await
    }

    /// Returns the id that SES puts in place of ours.
    pub async fn send(&self, message: lettre::Message) -> Result<Option<String>, Failure> {
        let refused = |cause: String| Failure::Refused { cause, for_good: true };
        let to: Vec<String> = message.envelope().to().iter().map(ToString::to_string).collect();
        if !to.iter().all(|address| address.is_ascii()) {
            return Err(refused("SES takes only ASCII before the @ of an address".to_owned()));
        }
        let raw = RawMessage::builder().data(Blob::new(message.formatted())).build();
        let request = self
            .client()
            .await
            .send_email()
            .destination(Destination::builder().set_to_addresses(Some(to)).build())
            .content(
                EmailContent::builder()
                    .raw(raw.map_err(|error| refused(error.to_string()))?)
                    .build(),
            );
        Box::pin(request.send()).await.map(|sent| sent.message_id).map_err(|error| blame(&error))
    }

    /// Fails unless SES answers and the account may send.
    pub async fn check(&self) -> Result<(), String> {
        let account = Box::pin(self.client().await.get_account().send()).await;
        let may_send = account.map_err(|error| describe(&error))?.sending_enabled;
        may_send.then_some(()).ok_or_else(|| "sending is paused for this account".to_owned())
    }
}

fn blame(error: &SdkError<SendEmailError>) -> Failure {
    let cause = describe(error);
    match error.as_service_error() {
        Some(SendEmailError::MessageRejected(_) | SendEmailError::BadRequestException(_)) => {
            Failure::Refused { cause, for_good: true }
        }
        // About one site's sender, so the other sites' mail goes on.
        Some(SendEmailError::MailFromDomainNotVerifiedException(_)) => Failure::Deferred(cause),
        // A policy can allow some senders and not others.
        _ if error.code() == Some("AccessDeniedException") => Failure::Stalled(cause),
        _ => Failure::Down(cause),
    }
}

fn describe<E: ProvideErrorMetadata + std::error::Error + 'static>(error: &SdkError<E>) -> String {
    if let Some(code) = error.code() {
        return format!("{code}: {}", error.message().unwrap_or_default());
    }
    let first: &dyn std::error::Error = error;
    let causes = std::iter::successors(Some(first), |cause| cause.source());
    causes.map(ToString::to_string).collect::<Vec<_>>().join(": ")
}
