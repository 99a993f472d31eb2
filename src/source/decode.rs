//! From the bytes of a file, however it was saved, to one form of text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::{Code, Diagnostic, MAX_SOURCE_BYTES};

pub fn decode<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>, Diagnostic> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(Diagnostic::file_too_large(name));
    }
    let text = match Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or_else(|| wide_encoding(bytes))
    {
        Some(encoding) => encoding.decode(bytes).0,
        None => narrow_text(bytes),
    };
    let not_text = || Diagnostic::error(Code::SYNTAX, msg!("source-not-text", name = name));
    if let Some((before, _)) = text.split_once('\0') {
        let note = msg!("source-zero-byte", line = before.split('\n').count().to_string());
        return Err(not_text().note(note).hint(msg!("source-not-text-hint")));
    }
    if text.starts_with("%PDF-") || text.starts_with("{\\rtf") {
        return Err(not_text().hint(msg!("source-not-text-hint")));
    }
    Ok(text)
}

/// The kind of UTF-16 that bytes with no byte-order mark are in, if any.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    // Programs are mostly ASCII, so in UTF-16 every other byte is mostly zero.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = bytes.contains(&0).then(|| (zeros(0), zeros(1)))?;
    (even.max(odd) * 8 > bytes.len()).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// UTF-8 or Windows-1252, or UTF-8 with a few bytes of the other, as when two editors have saved a file.
fn narrow_text(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let wide = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|c| !c.is_ascii())
        .count();
    if wide < bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum() {
        return legacy(bytes);
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
        .collect::<String>()
        .into()
}

/// A text without the colour codes that it has if it was saved from a terminal.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let first = parts.next().unwrap_or("").to_string();
    parts.fold(first, |text, part| {
        match part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(rest) => text + rest,
            None => text + "\x1b[" + part,
        }
    })
}

/// Composes accents, makes each line end `\n`, and drops colour codes and the marks at a file's two ends.
pub fn normalise(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let plain = |c| match c {
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ' ',
        c => c,
    };
    // Every run starts by reading a definition, so text that needs no change must cost little.
    let starts = text.bytes().enumerate().filter(|&(_, byte)| byte >= 0xc0);
    let mut unusual = starts.filter_map(|(at, _)| text[at..].chars().next());
    if !text.contains('\r')
        && !text.contains('\x1b')
        && unusual.all(|c| {
            plain(c) == c
                && is_nfc_quick([c].into_iter()) == IsNormalized::Yes
                && !is_combining_mark(c)
        })
    {
        return Cow::Borrowed(text);
    }
    Cow::Owned(without_colours(text).replace("\r\n", "\n").nfc().map(plain).collect())
}

/// Whether a line opens or closes a block of code in Markdown: three backticks, and perhaps a word.
pub fn is_fence(line: &str) -> bool {
    let in_word = |c: char| c.is_ascii_alphanumeric() || "-_+.".contains(c);
    let rest = line.trim().strip_prefix("```");
    rest.is_some_and(|rest| rest.trim_start_matches('`').trim_start().chars().all(in_word))
}

/// A text that is one Markdown block, with spaces for its two fences so that every place stays put.
pub fn without_fences(text: &str) -> Option<String> {
    let block = text.trim();
    if !block.starts_with("```") {
        return None;
    }

    let (opener, _) = block.split_once('\n')?;
    let (_, closer) = block.rsplit_once('\n')?;
    if !is_fence(opener) || !is_fence(closer) || !closer.ends_with('`') {
        return None;
    }

    let start = text.len() - text.trim_start().len();
    let end = start + block.len();
    let blank = |fence: &str| " ".repeat(fence.chars().count());
    let inside = &text[start + opener.len()..end - closer.len()];
    Some([&text[..start], &blank(opener), inside, &blank(closer), &text[end..]].concat())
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
    fn a_stray_byte_or_a_colour_code_spoils_nothing_else() {
        assert_eq!(read(&["⟨año, σ⟩ # se".as_bytes(), b"\xf1al"].concat()), "⟨año, σ⟩ # señal");
        // In Windows-1252, these two happen to be a character of UTF-8.
        assert_eq!(read(b"a\xf1o \xe9 \xc9\x94"), "año é É”");
        assert_eq!(read(b"\x1b[1;31mx\x1b[0m := \x1b[m1\x1b[K"), "x := 1\x1b[K");
    }

    #[test]
    fn one_zero_byte_is_not_taken_for_utf_16() {
        let error = Source::decode("a", b"x := 1;\ny := \0 2")
            .unwrap_err()
            .render(Default::default(), false);
        assert!(error.contains("line 2 has a zero byte"), "{error}");
    }

    #[test]
    fn a_document_is_refused() {
        assert!(Source::decode("a.docx", b"PK\x03\x04\0\0\0\0\x08\0").is_err());
        assert!(Source::decode("a.rtf", b"{\\rtf1 x := 1}").is_err());
    }
}
