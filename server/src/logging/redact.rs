//! Pforte logs no address and no secret, but the errors of other programs may quote one.

use std::io::{self, Write};

/// Standard error. The log writes one whole line at a time.
pub struct Redacted;

impl Write for Redacted {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        io::stderr()
            .write_all(redact(&String::from_utf8_lossy(line)).as_bytes())
            .map(|()| line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}

/// Masks each word that holds an address, credentials in a URL, or a token.
fn redact(line: &str) -> String {
    const SECRET: [&str; 4] = ["@", "token=", "license_key=", "$argon2"];
    let ends_word =
        |c: char| c.is_whitespace() || matches!(c, '"' | '\\' | '<' | '>' | '(' | ')' | '\u{1b}');
    let mut redacted = String::with_capacity(line.len());
    for piece in line.split_inclusive(ends_word) {
        let word = piece.trim_end_matches(ends_word);
        if SECRET.iter().any(|mark| word.contains(mark)) {
            // What follows a backslash completes an escape, without which the line is no JSON.
            let escape = if !redacted.ends_with('\\') {
                0
            } else if word.starts_with('u') {
                5
            } else {
                1
            };
            redacted.extend(word.chars().take(escape).take_while(char::is_ascii_alphanumeric));
            redacted.extend(["***", &piece[word.len()..]]);
        } else {
            redacted.push_str(piece);
        }
    }
    redacted
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::redact;

    #[test]
    fn secrets_are_masked_and_the_line_stays_json() {
        for (said, logged) in [
            ("550 <ann@example.com> is unknown", "550 <***> is unknown"),
            ("at\npostgres://me:secret@db/x now", "at\n*** now"),
            ("\"https://a.example/reset?token=abc\"", "\"***\""),
            ("\u{1}ann@example.com \\@x", "\u{1}*** \\***"),
            ("nothing to hide", "nothing to hide"),
        ] {
            let line = redact(&json!({ "error": said, "level": "WARN" }).to_string());
            assert_eq!(
                serde_json::from_str::<Value>(&line).unwrap(),
                json!({ "error": logged, "level": "WARN" })
            );
        }
    }
}
