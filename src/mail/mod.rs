//! Mail. No request sends any: it commits an event with its change ([`enqueue`]), [`prepare`]
//! renders each event into one message, and [`dispatch`] hands that to the transport.

mod defaults;
mod dispatch;
pub mod editor;
mod event;
mod kinds;
mod message;
mod prepare;
pub mod queue;
mod render;
mod samples;
mod site_values;
#[cfg(test)]
mod tests;
mod transport;
mod worker;

pub(crate) use defaults::install_defaults;
pub(crate) use event::{Recipient, admins, enqueue, enqueue_about, enqueue_for_admins, enqueue_to};
pub(crate) use kinds::{Mail, SignInFacts};
pub use message::Sender;
pub use render::{Content, TemplateFault, Unrenderable};
use transport::Transport;
pub use transport::{LocalMail, LocalMailbox, SesConfig, SmtpConfig, SmtpTls, TransportConfig};
#[cfg(test)]
pub(crate) use worker::drain;

use crate::Core;
use crate::database::text_column;

pub struct MailConfig {
    pub transport: TransportConfig,
    /// For sites that have no sender of their own.
    pub sender: Sender,
}

pub(crate) struct Mailer {
    transport: Transport,
    sender: Sender,
}

impl Mailer {
    pub fn new(config: MailConfig) -> Result<Self, String> {
        Ok(Self { transport: Transport::new(config.transport)?, sender: config.sender })
    }
}

impl Core {
    /// Where mail goes when no transport is set.
    pub fn local_mailbox(&self) -> Option<&LocalMailbox> {
        self.mailer.transport.local_mailbox()
    }
}

/// Of an event or a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
enum State {
    Waiting,
    Prepared,
    Sent,
    Failed,
    Expired,
}

text_column!(State);
