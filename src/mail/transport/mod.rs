//! The ways a message can leave.

mod local;
mod ses;
mod smtp;

use std::path::PathBuf;

pub use local::{LocalMail, LocalMailbox};
use ses::Ses;
pub use ses::SesConfig;
use smtp::Smtp;
pub use smtp::{SmtpConfig, SmtpTls};

use crate::id::MailId;

pub enum TransportConfig {
    Smtp(SmtpConfig),
    Ses(SesConfig),
    /// `.eml` files in this folder.
    Local(PathBuf),
}

pub(super) enum Transport {
    Smtp(Smtp),
    Ses(Box<Ses>),
    Local(LocalMailbox),
}

pub(super) enum Failure {
    /// No message would get through. Mail waits without using up its tries.
    Down(String),
    /// Other messages may get through. This one steps aside without using up its tries.
    Deferred(String),
    /// The fault is the server's, but may concern this message alone. It steps aside, and the
    /// worker slows down as in an outage.
    Stalled(String),
    /// This message was turned away.
    Refused { cause: String, for_good: bool },
}

impl TransportConfig {
    /// Connects and signs in, and sends nothing.
    pub async fn check(self) -> Result<(), String> {
        match Transport::new(self)? {
            Transport::Smtp(smtp) => smtp.check().await,
            Transport::Ses(ses) => ses.check().await,
            Transport::Local(_) => Ok(()),
        }
    }
}

impl Transport {
    pub fn new(config: TransportConfig) -> Result<Self, String> {
        match config {
            TransportConfig::Smtp(config) => Smtp::new(config).map(Self::Smtp),
            TransportConfig::Ses(config) => Ok(Self::Ses(Box::new(Ses::new(config)))),
            TransportConfig::Local(folder) => Ok(Self::Local(LocalMailbox::new(folder))),
        }
    }

    /// Returns the provider's id for the message, if it gives one.
    pub async fn send(
        &self,
        id: MailId,
        message: lettre::Message,
    ) -> Result<Option<String>, Failure> {
        match self {
            Self::Smtp(smtp) => smtp.send(message).await.map(|()| None),
            Self::Ses(ses) => ses.send(message).await,
            Self::Local(mailbox) => mailbox
                .store(id, &message)
                .await
                .map(|()| None)
                .map_err(|error| Failure::Down(error.to_string())),
        }
    }

    pub fn local_mailbox(&self) -> Option<&LocalMailbox> {
        match self {
            Self::Local(mailbox) => Some(mailbox),
            Self::Smtp(_) | Self::Ses(_) => None,
        }
    }
}
