use super::Context;
use crate::rpc::Error;
use crate::wire::{self, StampFilesParams, StampFilesResult};
use hashwright_hashing::files;

pub fn handle(context: &Context, StampFilesParams { paths }: StampFilesParams) -> Result<StampFilesResult, Error> {
    let stamp = |path: &wire::Name| files::stamp_of_file(&path.0).map_or(String::new(), |stamp| wire::stamp(&stamp));
    let stamps = files::map_in_parallel(&paths, context.cancel_token, stamp).ok_or_else(Error::cancelled)?;
    Ok(StampFilesResult { stamps })
}
