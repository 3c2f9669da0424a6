//! From a file as someone saved it to UTF-8 with plain line feeds.

use std::io::{self, Read, Seek};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// By its byte-order mark, or else by its bytes. It reads the whole file, and rewinds it.
pub(super) fn encoding_of(file: &mut (impl Read + Seek)) -> io::Result<&'static Encoding> {
    let mut start = Vec::new();
    file.take(64).read_to_end(&mut start)?;
    file.rewind()?;
    let zeros =
        |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(&start) {
        Some((marked, _)) => marked,
        None if zeros(1) > start.len() / 4 => UTF_16LE,
        None if zeros(0) > start.len() / 4 => UTF_16BE,
        None if is_mostly_utf8(file)? => UTF_8,
        None => WINDOWS_1252,
    };
    file.rewind()?;
    Ok(encoding)
}

/// A few bad bytes among good umlauts are damage to those rows, not another encoding.
fn is_mostly_utf8(file: &mut impl Read) -> io::Result<bool> {
    let mut decoder = UTF_8.new_decoder_without_bom_handling();
    let (mut input, mut output) = (vec![0; 1 << 16], vec![0; 1 << 17]);
    let (mut good, mut bad) = (0, 0);
    loop {
        let length = file.read(&mut input)?;
        let mut rest = &input[..length];
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(rest, &mut output, length == 0);
            good += output[..written].iter().filter(|&&byte| byte >= 0xc0).count();
            rest = &rest[read..];
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::Malformed(..) => bad += 1,
                DecoderResult::OutputFull => {}
            }
        }
        if length == 0 {
            return Ok(good >= bad);
        }
    }
}

/// It always ends with a line feed.
pub(super) fn text(file: impl Read, encoding: &'static Encoding) -> impl Read {
    let decoded =
        DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(file);
    LineFeeds { text: decoded.chain(&b"\n"[..]), after_return: false }
}

struct LineFeeds<R> {
    text: R,
    after_return: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (length, mut kept) = (self.text.read(buffer)?, 0);
            for at in 0..length {
                let byte = buffer[at];
                if !(self.after_return && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}
