//! One file for each request, and a line in `handler`.

mod hash_files;
mod kernels;
mod list_files;
mod pbkdf2;
mod streams;
mod trees;

pub use streams::Streams;

use crate::rpc::{self, Error, Output, Reply};
use crate::wire::{Capabilities, PROTOCOL_VERSION};
use hashwright_hashing::Control;
use serde::Serialize;
use serde::de::DeserializeOwned;

const PROGRESS_INTERVAL: std::time::Duration = std::time::Duration::from_millis(50);

pub struct Context<'a> {
    pub output: &'a Output,
    pub streams: &'a Streams,
    pub control: &'a Control,
}

/// Takes the parameters as JSON text.
pub type Handler = fn(&Context, &str) -> Reply;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method {
        "hashwright/hashFiles" => |context, params| call(hash_files::handle, context, params),
        "hashwright/listFiles" => |context, params| call(list_files::handle, context, params),
        "hashwright/openStream" => |context, params| call(streams::open, context, params),
        "hashwright/writeStream" => |context, params| call(streams::write, context, params),
        "hashwright/finishStream" => |context, params| call(streams::finish, context, params),
        "hashwright/pbkdf2" => |context, params| call(pbkdf2::handle, context, params),
        "hashwright/createTree" => |context, params| call(trees::create, context, params),
        "hashwright/checkTree" => |context, params| call(trees::check, context, params),
        "hashwright/copyRanges" => |context, params| call(trees::copy_ranges, context, params),
        "hashwright/slice" => |context, params| call(trees::slice, context, params),
        "hashwright/openDecoder" => |context, params| call(streams::open_decoder, context, params),
        "hashwright/kernels" => |_, _| rpc::reply(&kernels::handle()),
        "hashwright/ping" => |_, _| rpc::reply(&()),
        _ => return None,
    })
}

pub fn initialize() -> serde_json::Value {
    let algorithms = hashwright_hashing::algorithm_ids().map(String::from).collect();
    serde_json::json!({
        "capabilities": { "experimental": Capabilities { protocol_version: PROTOCOL_VERSION, algorithms } },
        "serverInfo": { "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION") },
    })
}

fn call<P: DeserializeOwned, R: Serialize>(
    handle: fn(&Context, P) -> Result<R, Error>,
    context: &Context,
    params: &str,
) -> Reply {
    rpc::reply(&handle(context, serde_json::from_str(params).map_err(Error::invalid_params)?)?)
}

impl Context<'_> {
    fn stop_if_cancelled(&self) -> Result<(), Error> {
        if self.control.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}
