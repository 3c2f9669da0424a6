use std::fmt;
use std::str::FromStr;

use crate::database::text_column;

/// A site's colour, `#rrggbb`. Being parsed, it is safe to put into CSS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accent([u8; 3]);

impl Default for Accent {
    fn default() -> Self {
        Self([0x0f, 0x6b, 0x5c])
    }
}

impl Accent {
    /// White or black, whichever reads better on it. One of them always meets WCAG AA.
    pub fn text_colour(self) -> &'static str {
        let linear = |channel: u8| match f64::from(channel) / 255.0 {
            dark if dark <= 0.04045 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        };
        let [red, green, blue] = self.0.map(linear);
        let luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
        if luminance < 0.179 { "#ffffff" } else { "#000000" }
    }
}

impl fmt::Display for Accent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", hex::encode(self.0))
    }
}

impl FromStr for Accent {
    type Err = hex::FromHexError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut channels = [0; 3];
        hex::decode_to_slice(text.trim_start_matches('#'), &mut channels)?;
        Ok(Self(channels))
    }
}

text_column!(Accent);
