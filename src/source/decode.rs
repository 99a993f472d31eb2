//! From the bytes of a file, however it was saved, to one form of text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::{Code, Diagnostic, MAX_SOURCE_BYTES};

pub fn decode<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>, Diagnostic> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(Diagnostic::source_too_large());
    }
    let (text, _, _) = guess_encoding(bytes).decode(bytes);
    if text.contains('\0') || text.starts_with("%PDF-") || text.starts_with("{\\rtf") {
        let message = msg!("source-not-text", name = name);
        return Err(Diagnostic::error(Code::SYNTAX, message).hint(msg!("source-not-text-hint")));
    }
    Ok(text)
}

/// The encoding of bytes with no byte-order mark. A mark overrides the guess.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Programs are mostly ASCII, so in UTF-16 every other byte is mostly zero.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if bytes.contains(&0) {
        if zeros(1) > zeros(0) { UTF_16LE } else { UTF_16BE }
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Composes accents, makes each line end `\n`, and drops the marks at a file's two ends.
pub fn normalise(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let plain = |c| match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ' ',
        c => c,
    };
    // Every run starts by reading a definition, so text that needs no change must cost little.
    let unusual = || text.chars().filter(|c| !c.is_ascii());
    if !text.contains('\r')
        && unusual().all(|c| plain(c) == c)
        && is_nfc_quick(unusual()) == IsNormalized::Yes
    {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.replace("\r\n", "\n").nfc().map(plain).collect())
}

#[cfg(test)]
mod tests {
    use crate::source::Source;

    fn read(bytes: &[u8]) -> String {
        Source::decode("test", bytes).unwrap().text().to_string()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "año := 1\ny := 2";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(read(&little), text);
        assert_eq!(read(&big), text);
        assert_eq!(read(&[b"\xff\xfe", &little[..]].concat()), text);
        assert_eq!(read(&[b"\xfe\xff", &big[..]].concat()), text);
        assert_eq!(read(b"a\xf1o := 1\r\ny := 2"), text);
        assert_eq!(read("\u{feff}an\u{303}o\u{a0}:= 1\ry := 2\u{1a}".as_bytes()), text);
    }

    #[test]
    fn a_document_is_refused() {
        assert!(Source::decode("a.docx", b"PK\x03\x04\0\0\0\0\x08\0").is_err());
        assert!(Source::decode("a.rtf", b"{\\rtf1 x := 1}").is_err());
    }
}
