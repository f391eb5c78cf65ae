//! The request handlers. Related requests share a file, and each has a line in `handler`.

mod check_files;
mod column_batch;
mod hash_contents;
mod hash_files;
mod kernels;
mod limit_threads;
mod list_files;
mod members;
mod pbkdf2;
mod placeholders;
mod plain_folders;
mod raw;
mod scan_archive;
mod stamp_files;
mod streams;
mod text_variants;
mod trees;
mod walks;

use crate::channel::Channel;
use crate::handles::Handles;
use crate::inherited;
use crate::rpc::{self, Error, Id, Output, Reply};
use crate::wire::{Capabilities, Descriptors, PROTOCOL_VERSION, REVISION};
use hashwright_hashing::{CancelToken, lock};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fs::File;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, OnceLock};

const PROGRESS_INTERVAL: std::time::Duration = std::time::Duration::from_millis(50);

pub struct Context<'a> {
    pub output: &'a Output,
    pub resources: &'a OpenResources,
    pub cancel_token: &'a CancelToken,
}

/// The resources that stay open between requests.
pub struct OpenResources {
    streams: streams::Streams,
    walks: walks::Walks,
    readers: members::MemberReaders,
    channel: OnceLock<Arc<Channel>>,
    input: Mutex<Option<File>>,
}

impl Default for OpenResources {
    fn default() -> Self {
        Self {
            streams: Handles::new("streams"),
            walks: Handles::new("walks"),
            readers: Handles::new("readers"),
            channel: OnceLock::new(),
            input: Mutex::default(),
        }
    }
}

/// A request handler. It takes the parameters as JSON text.
pub type Handler = fn(&Context, &str) -> Reply;

pub fn handler(method: &str) -> Option<Handler> {
    Some(match method {
        "hashwright/hashFiles" => |context, params| call(hash_files::handle, context, params),
        "hashwright/listFiles" => |context, params| call(list_files::handle, context, params),
        "hashwright/placeholders" => |context, params| call(placeholders::handle, context, params),
        "hashwright/checkFiles" => |context, params| call(check_files::handle, context, params),
        "hashwright/stampFiles" => |context, params| call(stamp_files::handle, context, params),
        "hashwright/plainFolders" => |context, params| call(plain_folders::handle, context, params),
        "hashwright/findTextVariants" => |context, params| call(text_variants::handle, context, params),
        "hashwright/openWalk" => |context, params| call(walks::open, context, params),
        "hashwright/hashWalk" => |context, params| call(walks::hash, context, params),
        "hashwright/closeWalk" => |context, params| call(walks::close, context, params),
        "hashwright/hashContents" => |context, params| call(hash_contents::handle, context, params),
        "hashwright/scanArchive" => |context, params| call(scan_archive::handle, context, params),
        "hashwright/openMembers" => |context, params| call(members::open, context, params),
        "hashwright/readMembers" => |context, params| call(members::read, context, params),
        "hashwright/closeMembers" => |context, params| call(members::close, context, params),
        "hashwright/hashInput" => |context, params| call(raw::hash_input, context, params),
        "hashwright/openChannelStream" => |context, params| call(raw::open_channel, context, params),
        "hashwright/finishChannelStream" => |context, params| call(raw::finish_channel, context, params),
        "hashwright/openStream" => |context, params| call(streams::open, context, params),
        "hashwright/writeStream" => |context, params| call(streams::write, context, params),
        "hashwright/finishStream" => |context, params| call(streams::finish, context, params),
        "hashwright/pbkdf2" => |context, params| call(pbkdf2::handle, context, params),
        "hashwright/createTree" => |context, params| call(trees::create, context, params),
        "hashwright/checkTree" => |context, params| call(trees::check, context, params),
        "hashwright/copyRanges" => |context, params| call(trees::copy_ranges, context, params),
        "hashwright/slice" => |context, params| call(trees::slice, context, params),
        "hashwright/openDecoder" => |context, params| call(streams::open_decoder, context, params),
        "hashwright/limitThreads" => |context, params| call(limit_threads::handle, context, params),
        "hashwright/kernels" => |_, _| rpc::reply(&kernels::handle()),
        "hashwright/ping" => |_, _| rpc::reply(&()),
        _ => return None,
    })
}

pub fn initialize(resources: &OpenResources, params: Option<&str>) -> serde_json::Value {
    #[derive(serde::Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Params {
        initialization_options: Descriptors,
    }
    let params = params.and_then(|params| serde_json::from_str::<Params>(params).ok());
    let Descriptors { channel, input } = params.map(|params| params.initialization_options).unwrap_or_default();
    *lock(&resources.input) = input.filter(|input| Some(*input) != channel).and_then(inherited::take);
    if let Some(file) = channel.and_then(inherited::take) {
        resources.channel.get_or_init(|| Channel::listen(file));
    }
    let capabilities = Capabilities {
        protocol_version: PROTOCOL_VERSION,
        algorithms: hashwright_hashing::algorithm_ids().map(String::from).collect(),
        has_channel: resources.channel.get().is_some(),
        has_input: lock(&resources.input).is_some(),
        revision: REVISION,
    };
    serde_json::json!({
        "capabilities": { "experimental": capabilities },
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
    /// Runs `work`. While it runs, periodically sends the result of `progress` as a notification, if there is a
    /// `token`.
    fn with_progress<P: Serialize, R>(
        &self,
        token: Option<&Id>,
        progress: impl Fn() -> P + Sync,
        work: impl FnOnce() -> R,
    ) -> R {
        let output = self.output;
        let progress = &progress;
        std::thread::scope(|scope| {
            let (_running, ended) = channel::<()>();
            if let Some(token) = token {
                scope.spawn(move || {
                    while ended.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                        output.progress(token, progress());
                    }
                });
            }
            work()
        })
    }

    fn stop_if_cancelled(&self) -> Result<(), Error> {
        if self.cancel_token.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}
