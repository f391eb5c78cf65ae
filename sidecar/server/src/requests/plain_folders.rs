use super::Context;
use crate::rpc::Error;
use crate::wire::{Name, PlainFoldersParams, PlainFoldersResult};
use hashwright_hashing::files;

pub fn handle(context: &Context, params: PlainFoldersParams) -> Result<PlainFoldersResult, Error> {
    let base = files::CanonicalFolder::of(&params.base.0);
    let is_plain = |folder: &Name| base.as_ref().is_some_and(|base| base.contains_all_files_of(&folder.0));
    let plain = files::map_in_parallel(&params.folders, context.cancel_token, is_plain).ok_or_else(Error::cancelled)?;
    Ok(PlainFoldersResult { plain })
}
