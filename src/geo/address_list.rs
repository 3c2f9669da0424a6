//! A set of IP addresses, read from a text file.

use std::net::IpAddr;

use ipnet::IpNet;

/// Ranges in order, none touching another. IPv4 stands in its IPv6-mapped form.
#[derive(Debug, Default)]
pub(super) struct AddressList(Vec<(u128, u128)>);

impl AddressList {
    /// One address or CIDR network on each line, or the Tor Project's `exit-addresses`.
    /// The error names the line.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut ranges = Vec::new();
        for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            let mut words = line.split(['#', ';']).next().unwrap_or_default().split_whitespace();
            let entry = match words.next() {
                None | Some("ExitNode" | "Published" | "LastStatus" | "Downloaded" | "@type") => {
                    continue;
                }
                Some("ExitAddress") => words.next().unwrap_or_default(),
                Some(entry) => entry,
            };
            let single = entry.trim_matches(['[', ']']).parse::<IpAddr>().map(IpNet::from);
            let network = single
                .or_else(|_| entry.parse())
                .map_err(|_| format!("line {} is not an IP address or CIDR network", index + 1))?;
            ranges.push((bits(network.network()), bits(network.broadcast())));
        }
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let overlaps = next.0 <= kept.1;
            if overlaps {
                kept.1 = kept.1.max(next.1);
            }
            overlaps
        });
        Ok(Self(ranges))
    }

    pub fn contains(&self, ip: IpAddr) -> bool {
        let ip = bits(ip);
        let candidate = self.0.partition_point(|&(_, last)| last < ip);
        self.0.get(candidate).is_some_and(|&(first, _)| first <= ip)
    }
}

fn bits(ip: IpAddr) -> u128 {
    match ip {
        IpAddr::V4(ip) => ip.to_ipv6_mapped().to_bits(),
        IpAddr::V6(ip) => ip.to_bits(),
    }
}
