//! Reads the content of an archive's members. Each request returns a few pieces, so that the client controls the rate.

use super::Context;
use crate::handles::Handles;
use crate::rpc::Error;
use crate::wire::{MemberPiece, MembersHandle, OpenMembersParams};
use data_encoding::BASE64;
use hashwright_hashing::unpacking::{self, MemberByteRange};
use hashwright_hashing::{CancelToken, HashingError};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

const PIECES_AHEAD: usize = 16;
/// A response ends with the first piece that brings its total length to this many characters or more.
const RESPONSE_LEN: usize = 1 << 20;
const CANCELLATION_CHECK_INTERVAL: Duration = Duration::from_millis(50);

pub type MemberReaders = Handles<MemberReader>;

/// A message from the unpacking thread. `Ok(None)` marks the end. If the thread exits without sending that, it has
/// failed.
type Message = Result<Option<MemberPiece>, HashingError>;

pub struct MemberReader {
    messages: Receiver<Message>,
    cancel_token: Arc<CancelToken>,
    has_ended: bool,
}

impl Drop for MemberReader {
    fn drop(&mut self) {
        self.cancel_token.cancel();
    }
}

pub fn open(context: &Context, params: OpenMembersParams) -> Result<MembersHandle, Error> {
    let ranges = params.ranges.iter().map(|range| MemberByteRange {
        index: range.index,
        start: range.start,
        length: range.length,
    });
    let mut ranges: Vec<_> = ranges.collect();
    ranges.sort_by_key(|range| range.index);
    if ranges.windows(2).any(|pair| pair[0].index == pair[1].index) {
        return Err(Error::invalid_params("Give at most one range for each member"));
    }
    let (sender, messages) = sync_channel(PIECES_AHEAD);
    let cancel_token = Arc::new(CancelToken::default());
    let reader = context.resources.readers.add(MemberReader {
        messages,
        cancel_token: Arc::clone(&cancel_token),
        has_ended: false,
    })?;
    std::thread::spawn(move || {
        let result = unpacking::read_members(&params.path.0, &ranges, &cancel_token, |index, bytes| {
            // If the send fails, the reader has been dropped and the work is already cancelled.
            let _ = sender.send(Ok(Some(MemberPiece { index, base64: BASE64.encode(bytes) })));
        });
        let _ = sender.send(result.map(|()| None));
    });
    Ok(MembersHandle { reader })
}

/// Returns the next pieces, or an empty list at the end. The reader is closed at the end, and also after a failure or a
/// cancellation.
pub fn read(context: &Context, params: MembersHandle) -> Result<Vec<MemberPiece>, Error> {
    let reader = context.resources.readers.take(params.reader);
    let mut reader = reader.ok_or_else(|| Error::invalid_params("The reader is closed, or is being read"))?;
    let mut pieces = Vec::new();
    let mut length = 0;
    while length < RESPONSE_LEN && !reader.has_ended {
        context.stop_if_cancelled()?;
        match reader.messages.recv_timeout(CANCELLATION_CHECK_INTERVAL) {
            Ok(message) => {
                let piece = message?;
                reader.has_ended = piece.is_none();
                length += piece.as_ref().map_or(0, |piece| piece.base64.len());
                pieces.extend(piece);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(HashingError::from(std::io::Error::other("The unpacking thread failed")).into());
            }
        }
    }
    if !pieces.is_empty() {
        context.resources.readers.put_back(params.reader, reader);
    }
    Ok(pieces)
}

pub fn close(context: &Context, params: MembersHandle) -> Result<(), Error> {
    context.resources.readers.take(params.reader);
    Ok(())
}
