use std::time::Duration;

use lettre::transport::smtp::Error;
use lettre::transport::smtp::authentication::Credentials;
use lettre::{AsyncSmtpTransport, AsyncTransport, Tokio1Executor};
use tokio::time::timeout;

use super::Failure;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// The library's own time-out covers only connecting.
const SEND_TIMEOUT: Duration = Duration::from_mins(1);
/// Replies that are about the server or our sign-in there, whichever command they answer.
const NOT_ABOUT_THE_MESSAGE: [u16; 6] = [421, 432, 454, 530, 534, 535];
/// A full disk, a system that takes no mail, a sending quota, and a paused or throttled SES account.
const NOT_ABOUT_THE_MESSAGE_IN_WORDS: [&str; 6] =
    ["4.3.1 ", "4.3.2 ", "5.4.5 ", "sending paused", "sending suspended", "throttling failure"];

type Connections = AsyncSmtpTransport<Tokio1Executor>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum SmtpTls {
    Tls,
    StartTls,
    None,
}

impl SmtpTls {
    pub fn usual_for(port: u16) -> Self {
        match port {
            465 => Self::Tls,
            1025 => Self::None,
            _ => Self::StartTls,
        }
    }
}

pub struct SmtpConfig {
    pub host: String,
    pub port: u16,
    pub tls: SmtpTls,
    /// User and password.
    pub login: Option<(String, String)>,
}

pub(in crate::mail) struct Smtp(Connections);

impl Smtp {
    pub fn new(config: SmtpConfig) -> Result<Self, String> {
        let builder = match config.tls {
            SmtpTls::Tls => Connections::relay(&config.host),
            SmtpTls::StartTls => Connections::starttls_relay(&config.host),
            SmtpTls::None => Ok(Connections::builder_dangerous(&config.host)),
        };
        let mut builder = builder.map_err(|error| error.to_string())?;
        if let Some((user, password)) = config.login {
            builder = builder.credentials(Credentials::new(user, password));
        }
        Ok(Self(builder.port(config.port).timeout(Some(CONNECT_TIMEOUT)).build()))
    }

    pub async fn send(&self, message: lettre::Message) -> Result<(), Failure> {
        match timeout(SEND_TIMEOUT, self.0.send(message)).await {
            Ok(Ok(_)) => Ok(()),
            Ok(Err(error)) => Err(self.blame(&error).await),
            Err(_) => Err(match self.check().await {
                Ok(()) => Failure::Stalled("the server did not answer in time".to_owned()),
                Err(cause) => Failure::Down(cause),
            }),
        }
    }

    /// Connects and signs in.
    pub async fn check(&self) -> Result<(), String> {
        match timeout(2 * CONNECT_TIMEOUT, self.0.test_connection()).await {
            Ok(Ok(true)) => Ok(()),
            Ok(Err(error)) => Err(error.to_string()),
            Ok(Ok(false)) | Err(_) => Err("the server did not answer".to_owned()),
        }
    }

    /// An error does not say which command failed. If connecting and signing in work by
    /// themselves, it was the message.
    async fn blame(&self, error: &Error) -> Failure {
        let cause = error.to_string();
        let is_about_the_server =
            error.status().is_some_and(|code| NOT_ABOUT_THE_MESSAGE.contains(&code.into()))
                || NOT_ABOUT_THE_MESSAGE_IN_WORDS
                    .iter()
                    .any(|words| cause.to_lowercase().contains(words));
        if self.check().await.is_err() {
            Failure::Down(cause)
        } else if is_about_the_server {
            Failure::Stalled(cause)
        } else if error.status().is_some() || error.is_client() {
            Failure::Refused { cause, for_good: !error.is_transient() }
        } else {
            // The connection broke, which is no refusal. If this message breaks it each time, it
            // must not hold up the others.
            Failure::Deferred(cause)
        }
    }
}
