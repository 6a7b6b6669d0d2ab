//! Text files as editors save them: with a byte-order mark, in UTF-16, or in a Windows code page.

use std::borrow::Cow;
use std::path::Path;
use std::str::Utf8Chunk;

use crate::Diagnostic;

pub(crate) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Reads a text file through [`decode_text`].
pub fn read_text(path: &Path) -> Result<String, Diagnostic> {
    let bytes = std::fs::read(path).map_err(|error| Diagnostic::io("read", path, &error))?;
    Ok(decode_text(&bytes).into_owned())
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and other bytes as Windows-1252
/// (which holds Latin-1). Line ends are left as they are.
pub fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(encoding) = detect_utf16(bytes) {
        return encoding.decode_with_bom_removal(bytes).0;
    }
    if let Some(marked) = bytes.strip_prefix(UTF8_MARK) {
        return String::from_utf8_lossy(marked);
    }
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => bytes.utf8_chunks().flat_map(mended).collect::<String>().into(),
    }
}

/// One pasted Latin-1 byte must not change how the rest of a UTF-8 file is read.
fn mended(chunk: Utf8Chunk<'_>) -> [Cow<'_, str>; 2] {
    let (stray, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
    [chunk.valid().into(), stray]
}

/// Recognises UTF-16 by its mark, or by the zero bytes that ASCII characters leave on one side.
pub(crate) fn detect_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, _) = bytes[..bytes.len().min(512)].as_chunks::<2>();
    let mostly_ascii = |zero: usize| {
        let ascii = units.iter().filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0);
        // UTF-8 can hold zero bytes too, but then they do not pair up with its line breaks.
        let is_unit = |at: usize| at % 2 != zero && bytes.get(at ^ 1) == Some(&0);
        units.len() > 1
            && 2 * ascii.count() > units.len()
            && memchr::memrchr(b'\n', bytes).is_none_or(is_unit)
    };
    if bytes.starts_with(b"\xFF\xFE") || mostly_ascii(1) {
        Some(encoding_rs::UTF_16LE)
    } else if bytes.starts_with(b"\xFE\xFF") || mostly_ascii(0) {
        Some(encoding_rs::UTF_16BE)
    } else {
        None
    }
}
