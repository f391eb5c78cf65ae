use super::Context;
use crate::rpc::Error;
use crate::wire::LimitThreadsParams;

pub fn handle(_: &Context, params: LimitThreadsParams) -> Result<(), Error> {
    hashwright_hashing::files::limit_threads(params.count);
    Ok(())
}
