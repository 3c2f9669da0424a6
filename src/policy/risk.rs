use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RiskRules {
    /// Scores are stored and shown, and ask for nothing.
    pub observe_only: bool,
    pub medium_from: u16,
    pub high_from: u16,

    pub new_device: u16,
    pub new_country: u16,
    pub new_city: u16,
    pub impossible_travel: u16,
    pub vpn: u16,
    pub tor: u16,
    pub unusual_hour: u16,
    pub other_kind_of_device: u16,

    pub fastest_travel_kmh: u16,
    /// How many sign-ins it takes to know an account's usual hours.
    pub hours_known_after: usize,
    /// On a trusted device of an account that has used a VPN before, a VPN and the place of its
    /// exit score nothing.
    pub allow_usual_vpn: bool,
}

impl Default for RiskRules {
    fn default() -> Self {
        Self {
            observe_only: false,
            medium_from: 31,
            high_from: 61,
            new_device: 20,
            new_country: 40,
            new_city: 10,
            impossible_travel: 80,
            vpn: 30,
            tor: 50,
            unusual_hour: 15,
            other_kind_of_device: 10,
            fastest_travel_kmh: 800,
            hours_known_after: 20,
            allow_usual_vpn: true,
        }
    }
}
