//! The ways a message can leave.

mod local;
mod smtp;

use std::path::PathBuf;

pub use local::{LocalMail, LocalMailbox};
use smtp::Smtp;
pub use smtp::{SmtpConfig, SmtpTls};

use crate::id::MailId;

pub enum TransportConfig {
    Smtp(SmtpConfig),
    /// `.eml` files in this folder.
    Local(PathBuf),
}

pub(super) enum Transport {
    Smtp(Smtp),
    Local(LocalMailbox),
}

pub(super) enum Failure {
    /// No message would get through. Mail waits without using up its tries.
    Down(String),
    /// This message was turned away.
    Refused { cause: String, for_good: bool },
}

impl Transport {
    pub fn new(config: TransportConfig) -> Result<Self, String> {
        match config {
            TransportConfig::Smtp(config) => Smtp::new(config).map(Self::Smtp),
            TransportConfig::Local(folder) => Ok(Self::Local(LocalMailbox::new(folder))),
        }
    }

    pub async fn send(&self, id: MailId, message: lettre::Message) -> Result<(), Failure> {
        match self {
            Self::Smtp(smtp) => smtp.send(message).await,
            Self::Local(mailbox) => {
                mailbox.store(id, &message).await.map_err(|error| Failure::Down(error.to_string()))
            }
        }
    }

    pub fn local_mailbox(&self) -> Option<&LocalMailbox> {
        match self {
            Self::Local(mailbox) => Some(mailbox),
            Self::Smtp(_) => None,
        }
    }
}
