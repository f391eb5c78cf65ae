use super::Context;
use crate::rpc::Error;
use crate::wire::{PlaceholdersParams, PlaceholdersResult};
use hashwright_hashing::is_placeholder;

pub fn handle(
    context: &Context,
    PlaceholdersParams { paths }: PlaceholdersParams,
) -> Result<PlaceholdersResult, Error> {
    let all = (0..paths.len()).take_while(|_| !context.cancel_token.is_cancelled());
    let indices = all.filter(|index| is_placeholder(paths[*index].as_ref())).collect();
    context.stop_if_cancelled()?;
    Ok(PlaceholdersResult { indices })
}
