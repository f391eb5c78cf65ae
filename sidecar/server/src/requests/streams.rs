//! Hashes or decodes bytes that the client sends in pieces. A client awaits each write before it sends the next.

use super::Context;
use crate::handles::Handles;
use crate::rpc::Error;
use crate::wire::{self, Hashed, OpenDecoderParams, OpenStreamParams, StreamHandle, WriteStreamParams};
use data_encoding::BASE64;
use hashwright_hashing::{HashConfig, MultiHasher, bao};

pub type Streams = Handles<OpenStream>;

pub enum OpenStream {
    Hashing { config: HashConfig, stream: MultiHasher, size: u64 },
    Decoding(bao::Decoder),
}

pub fn open(context: &Context, params: OpenStreamParams) -> Result<StreamHandle, Error> {
    let config = wire::hash_config(&params.algorithms, params.parameters)?;
    add(context, OpenStream::Hashing { stream: config.start(params.length), config, size: 0 })
}

pub fn open_decoder(context: &Context, params: OpenDecoderParams) -> Result<StreamHandle, Error> {
    let decoder = bao::Decoder::new(
        wire::decode_root(&params.root)?,
        params.range.start,
        params.range.length.unwrap_or(u64::MAX),
    );
    add(context, OpenStream::Decoding(decoder))
}

/// Writes bytes to a stream. For a decoder, returns the verified content in Base64. A failed write closes the stream,
/// so that input with a missing piece can never produce a result.
pub fn write(context: &Context, params: WriteStreamParams) -> Result<Option<String>, Error> {
    let mut open = take(context, params.stream)?;
    let bytes = BASE64.decode(params.base64.as_bytes()).map_err(Error::invalid_params)?;
    let content = match &mut open {
        OpenStream::Hashing { stream, size, .. } => {
            stream.update(&bytes);
            *size += bytes.len() as u64;
            None
        }
        OpenStream::Decoding(decoder) => Some(BASE64.encode(&decoder.update(&bytes)?)),
    };
    context.resources.streams.put_back(params.stream, open);
    Ok(content)
}

pub fn finish(context: &Context, params: StreamHandle) -> Result<Option<Hashed>, Error> {
    Ok(match take(context, params.stream)? {
        OpenStream::Hashing { config, stream, size } => Some(Hashed::new(&config, size, config.finish(stream))),
        OpenStream::Decoding(decoder) => decoder.finish().map(|()| None)?,
    })
}

fn add(context: &Context, new: OpenStream) -> Result<StreamHandle, Error> {
    Ok(StreamHandle { stream: context.resources.streams.add(new)? })
}

fn take(context: &Context, handle: u32) -> Result<OpenStream, Error> {
    let stream = context.resources.streams.take(handle);
    stream.ok_or_else(|| Error::invalid_params("The stream is closed, or its previous write has not finished"))
}
