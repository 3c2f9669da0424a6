use std::net::{IpAddr, SocketAddr};
use std::str::FromStr;

use ipnet::IpNet;

/// The proxies whose `X-Forwarded-*` headers count.
#[derive(Clone, Debug, Default)]
pub struct TrustedProxies(Vec<IpNet>);

impl TrustedProxies {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn trusts(&self, ip: IpAddr) -> bool {
        self.0.iter().any(|network| network.contains(&ip.to_canonical()))
    }

    /// Walks `X-Forwarded-For` from the right and stops at the first address that is not a
    /// trusted proxy. Anything further left is the client's own claim.
    pub fn client_ip(&self, peer: IpAddr, forwarded_for: &str) -> IpAddr {
        let mut client = peer;
        for hop in forwarded_for.rsplit(',') {
            match parse_hop(hop.trim()) {
                Some(ip) if self.trusts(client) => client = ip,
                _ => break,
            }
        }
        client.to_canonical()
    }
}

/// Some proxies add the port, or brackets around an IPv6 address.
fn parse_hop(hop: &str) -> Option<IpAddr> {
    let with_port = hop.parse::<SocketAddr>().map(|address| address.ip());
    with_port.or_else(|_| hop.trim_matches(['[', ']']).parse()).ok()
}

/// Reads comma-separated addresses and networks. The error is the entry that is neither.
impl FromStr for TrustedProxies {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let entries = list.split(',').map(str::trim).filter(|entry| !entry.is_empty());
        let networks = entries.map(|entry| {
            let single = entry.parse::<IpAddr>().map(|ip| ip.to_canonical().into());
            single.or_else(|_| entry.parse()).map_err(|_| entry.to_owned())
        });
        networks.collect::<Result<_, _>>().map(Self)
    }
}
