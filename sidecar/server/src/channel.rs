//! A second connection, which carries the raw bytes of any number of streams.
//!
//! A frame consists of a stream number and a length, each a little-endian 32-bit integer, followed by that many bytes.
//! An empty frame ends its stream.

use crate::handles::Handles;
use crate::rpc::{Code, Error};
use crate::wire::Hashed;
use hashwright_hashing::lock;
use std::io::{self, BufReader, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

/// A frame is forwarded in pieces of this size, which fit in the CPU cache.
const PIECE_LEN: u64 = 256 << 10;
const PIECES_AHEAD: usize = 4;

pub struct Channel {
    streams: Handles<ChannelStream>,
    spare: Arc<Mutex<Vec<Vec<u8>>>>,
}

struct ChannelStream {
    /// `None` after the stream has ended.
    pieces: Option<SyncSender<Vec<u8>>>,
    /// `None` after a request has started to wait for the result.
    worker: Option<JoinHandle<Result<Hashed, Error>>>,
}

impl Channel {
    pub fn listen(input: impl Read + Send + 'static) -> Arc<Self> {
        let channel = Arc::new(Self { streams: Handles::new("streams"), spare: Arc::default() });
        let listener = Arc::clone(&channel);
        std::thread::spawn(move || {
            let mut input = BufReader::new(input);
            while listener.forward_frame(&mut input).is_ok() {}
            listener.streams.close();
        });
        channel
    }

    /// Opens a stream and returns its number. `hash` runs on its own thread, and reads the stream's bytes as they
    /// arrive.
    pub fn open(
        &self,
        hash: impl FnOnce(&mut (dyn Read + Send)) -> Result<Hashed, Error> + Send + 'static,
    ) -> Result<u32, Error> {
        let (sender, pieces) = sync_channel(PIECES_AHEAD);
        let mut reader = ChannelReader { pieces, piece: io::Cursor::default(), spare: Arc::clone(&self.spare) };
        let worker = std::thread::Builder::new().spawn(move || hash(&mut reader));
        let worker = worker.map_err(|error| Error::new(Code::InternalError, error.to_string()))?;
        self.streams.add(ChannelStream { pieces: Some(sender), worker: Some(worker) })
    }

    /// Waits for the stream's last frame, and returns the result.
    pub fn finish(&self, stream: u32) -> Result<Hashed, Error> {
        let worker = self.streams.with(stream, |open| open.worker.take()).flatten();
        let result = worker.ok_or_else(|| Error::invalid_params("The stream is closed"))?.join();
        self.streams.take(stream);
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    fn forward_frame(&self, input: &mut impl Read) -> io::Result<()> {
        let mut header = [[0; 4]; 2];
        input.read_exact(header.as_flattened_mut())?;
        let [stream, length] = header.map(u32::from_le_bytes);
        let sender =
            self.streams.with(stream, |open| if length == 0 { open.pieces.take() } else { open.pieces.clone() });
        let mut left = u64::from(length);
        loop {
            let mut piece = lock(&self.spare).pop().unwrap_or_default();
            piece.resize(left.min(PIECE_LEN) as usize, 0);
            input.read_exact(&mut piece)?;
            left -= piece.len() as u64;
            // Bytes for a closed stream are discarded. Finishing a stream checks its byte count.
            if let Some(Some(sender)) = &sender {
                let _ = sender.send(piece);
            }
            if left == 0 {
                return Ok(());
            }
        }
    }
}

struct ChannelReader {
    pieces: Receiver<Vec<u8>>,
    piece: io::Cursor<Vec<u8>>,
    spare: Arc<Mutex<Vec<Vec<u8>>>>,
}

impl Read for ChannelReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            let next =
                self.pieces.recv().map_err(|_| io::Error::other("The channel closed before the stream ended"))?;
            let used = std::mem::replace(&mut self.piece, io::Cursor::new(next)).into_inner();
            let mut spare = lock(&self.spare);
            if used.capacity() > 0 && spare.len() < 2 * PIECES_AHEAD {
                spare.push(used);
            }
        }
        self.piece.read(buffer)
    }
}
