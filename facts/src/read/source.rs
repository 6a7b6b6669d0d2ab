//! The bytes of a fact file, unzipped and decoded, in blocks of whole lines.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;

use crate::text::{UTF8_MARK, detect_utf16};

const BLOCK_BYTES: usize = 1 << 21;
/// A file with no line breaks, such as a binary or a device, must not fill the memory.
const MAX_LINE_BYTES: usize = 1 << 28;
const GZIP_MAGIC: &[u8] = b"\x1F\x8B\x08";

pub(super) struct Blocks<'a> {
    input: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    /// How much of the buffer the last block took.
    handed_out: usize,
    /// Whether line breaks may stand inside quotes.
    quoted: bool,
    /// Whether lines end with a carriage return alone, as in a spreadsheet's Macintosh format.
    bare_returns: bool,
}

impl<'a> Blocks<'a> {
    pub(super) fn open(mut input: Box<dyn Read + 'a>, quoted: bool) -> io::Result<Self> {
        let mut buffer = Vec::new();
        fill(&mut input, &mut buffer)?;
        if buffer.starts_with(GZIP_MAGIC) {
            let zipped = Cursor::new(std::mem::take(&mut buffer)).chain(input);
            input = Box::new(MultiGzDecoder::new(zipped));
            fill(&mut input, &mut buffer)?;
        }
        if let Some(encoding) = detect_utf16(&buffer) {
            input.read_to_end(&mut buffer)?;
            let (text, is_damaged) = encoding.decode_with_bom_removal(&buffer);
            if is_damaged {
                return Err(io::Error::other("it starts as UTF-16 but is not; save it as UTF-8"));
            }
            input = Box::new(Cursor::new(text.into_owned()));
            buffer.clear();
            fill(&mut input, &mut buffer)?;
        }
        let bare_returns = !buffer.contains(&b'\n') && buffer.contains(&b'\r');
        let handed_out = if buffer.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
        Ok(Self { input, buffer, handed_out, quoted, bare_returns })
    }

    pub(super) fn next(&mut self) -> io::Result<Option<&[u8]>> {
        self.buffer.drain(..self.handed_out);
        self.handed_out = loop {
            let at_end = fill(&mut self.input, &mut self.buffer)? < BLOCK_BYTES;
            if self.bare_returns {
                self.buffer.iter_mut().filter(|b| **b == b'\r').for_each(|b| *b = b'\n');
            }
            if at_end {
                break self.buffer.len();
            }
            // Only a parser can tell whether a line break is quoted, so the rest comes as one block.
            if self.quoted && self.buffer.contains(&b'"') {
                self.input.read_to_end(&mut self.buffer)?;
                continue;
            }
            if let Some(newline) = memchr::memrchr(b'\n', &self.buffer) {
                break newline + 1;
            }
            if self.buffer.len() > MAX_LINE_BYTES {
                let limit = MAX_LINE_BYTES >> 20;
                return Err(io::Error::other(format!("a row is longer than {limit} MB")));
            }
        };
        Ok((self.handed_out > 0).then(|| &self.buffer[..self.handed_out]))
    }
}

fn fill(input: &mut dyn Read, buffer: &mut Vec<u8>) -> io::Result<usize> {
    input.take(BLOCK_BYTES as u64).read_to_end(buffer)
}
