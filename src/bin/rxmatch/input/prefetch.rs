//! Reads a slow source in large steps, of which the first can be taken before it is needed.

use std::io::{self, BufRead, Cursor, Read};

use super::Reader;

/// Most files are unpacked whole in one step, and so by whichever thread has time.
const STEP_BYTES: u64 = 1 << 20;

pub struct Prefetched {
    text: Cursor<Vec<u8>>,
    /// Gone after its end or an error.
    source: Option<Reader>,
    /// Kept until the text that came before it has been read.
    error: Option<io::Error>,
}

impl Prefetched {
    pub fn new(source: Reader) -> Prefetched {
        let mut prefetched =
            Prefetched { text: Cursor::default(), source: Some(source), error: None };
        prefetched.step();
        prefetched
    }

    fn step(&mut self) {
        let Some(mut source) = self.source.take() else { return };
        self.text.set_position(0);
        self.text.get_mut().clear();
        match source.by_ref().take(STEP_BYTES).read_to_end(self.text.get_mut()) {
            Ok(count) => self.source = (count as u64 == STEP_BYTES).then_some(source),
            Err(error) => self.error = Some(error),
        }
    }
}

impl Read for Prefetched {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.text.fill_buf()?.is_empty() {
            self.step();
        }
        match self.text.read(room)? {
            0 if !room.is_empty() => self.error.take().map_or(Ok(0), Err),
            count => Ok(count),
        }
    }
}
