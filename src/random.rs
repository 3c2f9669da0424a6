//! Randomness, passed in so that tests can seed it.

pub trait Random: Send + Sync {
    fn fill(&self, bytes: &mut [u8]);
}

impl dyn Random + '_ {
    pub fn bytes<const N: usize>(&self) -> [u8; N] {
        let mut bytes = [0; N];
        self.fill(&mut bytes);
        bytes
    }

    /// `length` characters, each of the ASCII `alphabet` equally likely.
    pub fn text(&self, alphabet: &[u8], length: usize) -> String {
        let unbiased = 256 - 256 % alphabet.len();
        std::iter::repeat_with(|| self.bytes::<32>())
            .flatten()
            .map(usize::from)
            .filter(|&byte| byte < unbiased)
            .map(|byte| char::from(alphabet[byte % alphabet.len()]))
            .take(length)
            .collect()
    }
}

pub struct SystemRandom;

impl Random for SystemRandom {
    #[expect(clippy::disallowed_methods, reason = "the one place that draws real randomness")]
    fn fill(&self, bytes: &mut [u8]) {
        rand::fill(bytes);
    }
}
