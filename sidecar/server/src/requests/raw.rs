//! Hashes bytes that arrive on a separate file descriptor, and so need neither Base64 nor JSON.

use super::Context;
use crate::channel::Channel;
use crate::rpc::{Code, Error};
use crate::wire::{self, FinishChannelParams, Hashed, OpenStreamParams, StreamHandle};
use hashwright_hashing::files;
use hashwright_hashing::lock;

pub fn hash_input(context: &Context, params: OpenStreamParams) -> Result<Hashed, Error> {
    let config = wire::hash_config(&params.algorithms, params.parameters)?;
    let input = lock(&context.resources.input).take();
    let input =
        input.ok_or_else(|| Error::invalid_params("No input descriptor was inherited, or it has already been read"))?;
    let hashed = files::hash_open_file(&input, &config, params.length, context.cancel_token);
    context.stop_if_cancelled()?;
    let (size, digests) = hashed?;
    Ok(Hashed::new(&config, size, digests))
}

pub fn open_channel(context: &Context, params: OpenStreamParams) -> Result<StreamHandle, Error> {
    let config = wire::hash_config(&params.algorithms, params.parameters)?;
    let stream = channel(context)?.open(move |reader| {
        let (size, digests) = files::hash_reader(reader, &config, params.length, &Default::default())?;
        Ok(Hashed::new(&config, size, digests))
    })?;
    Ok(StreamHandle { stream })
}

pub fn finish_channel(context: &Context, params: FinishChannelParams) -> Result<Hashed, Error> {
    let hashed = channel(context)?.finish(params.stream)?;
    if hashed.size != params.size {
        let message = format!("The stream had {} bytes, not {}", hashed.size, params.size);
        return Err(Error::new(Code::RequestFailed, message));
    }
    Ok(hashed)
}

fn channel<'a>(context: &Context<'a>) -> Result<&'a Channel, Error> {
    context.resources.channel.get().map(AsRef::as_ref).ok_or_else(|| Error::invalid_params("No channel was inherited"))
}
