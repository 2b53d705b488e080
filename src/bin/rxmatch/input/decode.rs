//! Turns text in other encodings into UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{CoderResult, Decoder, Encoding, UTF_8};

pub const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";
/// It begins like the mark of UTF-16.
const UTF32_LE_BOM: &[u8] = b"\xFF\xFE\0\0";
pub const UTF32_BOMS: [&[u8]; 2] = [UTF32_LE_BOM, b"\0\0\xFE\xFF"];
const BOMS: [&[u8]; 3] = [UTF8_BOM, UTF32_LE_BOM, b"\xFE\xFF"];
const READ_BYTES: usize = 64 << 10;

/// What becomes of byte-order marks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boms {
    /// They are ordinary bytes.
    Unheeded,
    /// One that is likely real names the encoding. That of UTF-8 stays in the text, unseen by `^`.
    SeenThrough,
    /// None is part of the text. Any of UTF-16 names the encoding.
    Removed,
}

#[derive(Clone, Copy)]
pub struct Decoding {
    pub boms: Boms,
    /// The encoding of input without a byte-order mark. With UTF-8, stray bytes are replaced.
    pub named: Option<&'static Encoding>,
}

impl Decoding {
    /// What input that starts with `head` must be decoded from, if anything.
    pub fn encoding_of(self, head: &[u8]) -> Option<&'static Encoding> {
        let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
        let marked = marked.filter(|_| match self.boms {
            Boms::Unheeded => false,
            Boms::SeenThrough => !has_false_mark(head),
            Boms::Removed => true,
        });
        match marked {
            Some(marked) if marked == UTF_8 => self.named.filter(|_| self.boms == Boms::Removed),
            _ => marked.or(self.named),
        }
    }

    /// How many bytes at the start of `head` are not text.
    pub fn removed_from(self, head: &[u8]) -> usize {
        let has_mark = self.boms == Boms::Removed && head.starts_with(UTF8_BOM);
        if has_mark { UTF8_BOM.len() } else { 0 }
    }

    /// A reader of `source` that decodes it if need be, and the first bytes as they came.
    pub fn reader<'r>(
        self,
        source: impl Read + Send + 'r,
    ) -> io::Result<(Box<dyn Read + Send + 'r>, Vec<u8>)> {
        // Live input may pause after a line shorter than a mark, so wait only while one could come.
        let mut head = Vec::new();
        let mut source = BufReader::with_capacity(READ_BYTES, source);
        while BOMS.iter().any(|bom| bom.len() > head.len() && bom.starts_with(&head)) {
            let arrived = source.fill_buf()?;
            if arrived.is_empty() {
                return Ok((self.decoded(head.clone(), io::empty()), head));
            }
            head.extend_from_slice(arrived);
            source.consume(source.buffer().len());
        }
        Ok((self.decoded(head.clone(), source.into_inner()), head))
    }

    fn decoded<'r>(self, head: Vec<u8>, rest: impl Read + Send + 'r) -> Box<dyn Read + Send + 'r> {
        let encoding = self.encoding_of(&head);
        let source = Cursor::new(head[self.removed_from(&head)..].to_vec()).chain(rest);
        let Some(encoding) = encoding else { return Box::new(source) };
        Box::new(Decoded {
            source: BufReader::with_capacity(READ_BYTES, source),
            decoder: Some(encoding.new_decoder_with_bom_removal()),
            text: Cursor::default(),
        })
    }
}

/// Whether `head` only seems to start with the mark of UTF-16. Text in UTF-16 has a NUL in each line
/// end, so lines of UTF-8 with none are something else. A few Chinese characters can look like
/// such lines by chance, but hardly many, nor ones that end in a line feed.
fn has_false_mark(head: &[u8]) -> bool {
    const TOO_MANY_FOR_CHANCE: usize = 32;
    const SAMPLE_BYTES: usize = 1 << 10;
    let [0xFF | 0xFE, _, rest @ ..] = &head[..head.len().min(SAMPLE_BYTES)] else { return false };
    let is_lines_of_utf8 = !rest.contains(&0)
        && (rest.ends_with(b"\n") || rest.len() >= TOO_MANY_FOR_CHANCE && rest.contains(&b'\n'))
        && str::from_utf8(rest).err().is_none_or(|error| error.error_len().is_none());
    is_lines_of_utf8 || head.starts_with(UTF32_LE_BOM)
}

struct Decoded<R> {
    source: BufReader<R>,
    /// Gone once the source has ended.
    decoder: Option<Decoder>,
    text: Cursor<Vec<u8>>,
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder
            && self.text.fill_buf()?.is_empty()
        {
            let raw = self.source.fill_buf()?;
            let is_last = raw.is_empty();
            self.text.set_position(0);
            let text = self.text.get_mut();
            text.resize(2 * READ_BYTES, 0);
            let (result, read, written, _) = decoder.decode_to_utf8(raw, text, is_last);
            text.truncate(written);
            self.source.consume(read);
            if is_last && result == CoderResult::InputEmpty {
                self.decoder = None;
            }
        }
        self.text.read(room)
    }
}
