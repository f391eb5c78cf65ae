//! Unpacks on one thread while another hashes.

use super::input::read_buffered;
use crate::files::cores;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::mpsc::{Receiver, Sender, channel};

const PIECE_LEN: usize = 512 << 10;
const PIECES: usize = 8;
/// For a compressed size below this, a thread costs more than it saves.
const MIN_LEN_FOR_THREAD: u64 = 256 << 10;
const SMALL_PIECE_LEN: usize = 64 << 10;

/// Calls `consume` with a buffered reader over the decompressor `reader`. If the compressed size `packed_size` is large
/// enough, `reader` runs ahead on a separate thread.
pub fn buffered<T>(reader: &mut (dyn Read + Send), packed_size: u64, consume: impl FnOnce(&mut dyn BufRead) -> T) -> T {
    if packed_size < MIN_LEN_FOR_THREAD || cores() == 1 {
        return consume(&mut BufReader::with_capacity(SMALL_PIECE_LEN, reader));
    }
    let (send_spare, spare) = channel();
    let (send_filled, filled) = channel();
    for _ in 1..PIECES {
        let _ = send_spare.send(Vec::new());
    }
    std::thread::scope(|scope| {
        scope.spawn(move || {
            for mut piece in spare {
                let result = fill(reader, &mut piece).map(|()| piece);
                let is_last = !result.as_ref().is_ok_and(|piece| !piece.is_empty());
                if send_filled.send(result).is_err() || is_last {
                    break;
                }
            }
        });
        consume(&mut ReadAheadReader { filled, send_spare, piece: Vec::new(), position: 0, has_ended: false })
    })
}

fn fill(reader: &mut dyn Read, piece: &mut Vec<u8>) -> io::Result<()> {
    piece.resize(PIECE_LEN, 0);
    let mut length = 0;
    while length < PIECE_LEN {
        match reader.read(&mut piece[length..])? {
            0 => break,
            count => length += count,
        }
    }
    piece.truncate(length);
    Ok(())
}

struct ReadAheadReader {
    /// An empty piece marks the end.
    filled: Receiver<io::Result<Vec<u8>>>,
    send_spare: Sender<Vec<u8>>,
    piece: Vec<u8>,
    position: usize,
    has_ended: bool,
}

impl BufRead for ReadAheadReader {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position == self.piece.len() && !self.has_ended {
            let next = self.filled.recv().map_err(|_| io::Error::other("The unpacking thread failed"))??;
            let _ = self.send_spare.send(std::mem::replace(&mut self.piece, next));
            self.position = 0;
            self.has_ended = self.piece.is_empty();
        }
        Ok(&self.piece[self.position..])
    }

    fn consume(&mut self, count: usize) {
        self.position += count;
    }
}

impl Read for ReadAheadReader {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, output)
    }
}
