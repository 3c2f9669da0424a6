//! A folder of `.eml` files in place of a mail server, for trying Pforte out.

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use mail_parser::MessageParser;
use tokio::fs;

use crate::clock::Timestamp;
use crate::id::MailId;
use crate::secret::Token;
use crate::{Core, Error, Result};

pub struct LocalMailbox {
    folder: PathBuf,
}

#[derive(Clone, Debug)]
pub struct LocalMail {
    pub id: MailId,
    pub to: String,
    pub subject: String,
    pub date: Timestamp,
    pub plain: String,
    pub html: String,
}

impl Core {
    /// Opens the mailbox's page. It stays the same across restarts.
    pub fn local_mailbox_token(&self) -> Token {
        self.keys.derive_token(&["local mailbox"])
    }
}

impl LocalMailbox {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    fn file(&self, id: MailId) -> PathBuf {
        self.folder.join(format!("{id}.eml"))
    }

    pub(super) async fn store(&self, id: MailId, message: &lettre::Message) -> io::Result<()> {
        let mut folder = fs::DirBuilder::new();
        #[cfg(unix)]
        folder.mode(0o700);
        folder.recursive(true).create(&self.folder).await?;
        // Renamed into place, so that no reader sees half a mail.
        let draft = self.file(id).with_extension("part");
        fs::write(&draft, message.formatted()).await?;
        fs::rename(draft, self.file(id)).await
    }

    /// The newest first.
    pub async fn latest(&self, count: usize) -> Result<Vec<LocalMail>> {
        let mut entries = match fs::read_dir(&self.folder).await {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            other => other.map_err(Error::internal)?,
        };
        let mut ids = Vec::<MailId>::new();
        while let Some(entry) = entries.next_entry().await.map_err(Error::internal)? {
            let name = entry.file_name();
            ids.extend(
                name.to_str().and_then(|name| name.strip_suffix(".eml")?.parse::<MailId>().ok()),
            );
        }
        ids.sort_unstable();

        let mut mails = Vec::new();
        for id in ids.into_iter().rev().take(count) {
            mails.extend(self.get(id).await);
        }
        Ok(mails)
    }

    pub async fn get(&self, id: MailId) -> Option<LocalMail> {
        let bytes = fs::read(self.file(id)).await.ok()?;
        let mail = MessageParser::new().parse(&bytes)?;
        Some(LocalMail {
            id,
            to: mail.to()?.first()?.address()?.to_owned(),
            subject: mail.subject()?.to_owned(),
            date: Timestamp::from_seconds(mail.date()?.to_timestamp()),
            plain: mail.body_text(0)?.replace("\r\n", "\n"),
            html: mail.body_html(0)?.replace("\r\n", "\n"),
        })
    }
}
