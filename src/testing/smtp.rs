//! An SMTP server on loopback that can be made to misbehave.

use std::sync::{Arc, Mutex};

use mailin::{Action, Handler, Response, SessionBuilder, response};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;

use crate::mail::{SmtpConfig, SmtpTls, TransportConfig};

#[derive(Default)]
pub struct Behaviour {
    pub hangs_up: bool,
    pub refuses_everyone: bool,
    /// The reply once a message has been transferred, if not 250.
    pub refuses_with: Option<u16>,
    /// The words of that reply.
    pub saying: Option<&'static str>,
    /// Every message transferred, whether or not it was then accepted.
    pub offered: Vec<String>,
    pub accepted: Vec<String>,
}

#[derive(Clone)]
pub struct SmtpServer {
    port: u16,
    behaviour: Arc<Mutex<Behaviour>>,
    pub arrived: Arc<Notify>,
}

impl SmtpServer {
    pub async fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let port = listener.local_addr().unwrap().port();
        let server = Self { port, behaviour: Arc::default(), arrived: Arc::default() };
        let handle = server.clone();
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                tokio::spawn(converse(stream, handle.clone()));
            }
        });
        server
    }

    pub fn transport(&self) -> TransportConfig {
        let host = "127.0.0.1".to_owned();
        TransportConfig::Smtp(SmtpConfig { host, port: self.port, tls: SmtpTls::None, login: None })
    }

    pub fn behaviour(&self) -> std::sync::MutexGuard<'_, Behaviour> {
        self.behaviour.lock().unwrap()
    }
}

async fn converse(stream: TcpStream, server: SmtpServer) -> std::io::Result<()> {
    let peer = stream.peer_addr()?.ip();
    let delivery = Delivery { server: server.clone(), data: Vec::new() };
    let mut session = SessionBuilder::new("localhost").build(peer, delivery);
    let mut stream = BufReader::new(stream);
    let mut reply = session.greeting();
    while !server.behaviour().hangs_up {
        stream.write_all(&reply.buffer()?).await?;
        let mut line = Vec::new();
        // After refusing a message, `mailin` would take the client's QUIT for more of its text.
        let is_over = reply.action == Action::Close || reply.is_error;
        if is_over || stream.read_until(b'\n', &mut line).await? == 0 {
            break;
        }
        reply = session.process(&line);
    }
    Ok(())
}

struct Delivery {
    server: SmtpServer,
    data: Vec<u8>,
}

impl Handler for Delivery {
    fn helo(&mut self, _: std::net::IpAddr, _: &str) -> Response {
        if self.server.behaviour().refuses_everyone { response::BLOCKED_IP } else { response::OK }
    }

    fn data(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        self.data.extend(bytes);
        Ok(())
    }

    fn data_end(&mut self) -> Response {
        let message = String::from_utf8(std::mem::take(&mut self.data)).unwrap();
        let mut behaviour = self.server.behaviour();
        behaviour.offered.push(message.clone());
        if let Some(code) = behaviour.refuses_with {
            return Response::custom(code, behaviour.saying.unwrap_or("Not this one").to_owned());
        }
        behaviour.accepted.push(message);
        self.server.arrived.notify_one();
        response::OK
    }
}
