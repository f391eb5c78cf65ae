//! The JSON-RPC message types.

use crate::framing;
use hashwright_hashing::lock;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::io::Write;
use std::sync::Mutex;

/// A request's id or a progress token.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Id {
    Number(i64),
    Text(String),
}

#[derive(Deserialize)]
pub struct Incoming {
    pub id: Option<Id>,
    /// `None` if the message is a response. This server sends no requests, so it expects no responses.
    pub method: Option<String>,
    pub params: Option<Box<RawValue>>,
}

#[derive(Debug, Serialize)]
pub struct Error {
    code: i32,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<Box<RawValue>>,
}

#[derive(Clone, Copy)]
pub enum Code {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
    RequestFailed = -32803,
}

impl Error {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code: code as i32, message: message.into(), data: None }
    }

    /// The error for a request that operates on one file, when that file fails. `cause` is sent as the error's `data`.
    pub fn failed(message: &str, cause: &impl Serialize) -> Self {
        Self { data: reply(cause).ok(), ..Self::new(Code::RequestFailed, message) }
    }

    pub fn invalid_params(message: impl ToString) -> Self {
        Self::new(Code::InvalidParams, message.to_string())
    }

    pub fn cancelled() -> Self {
        Self::new(Code::Cancelled, "Cancelled")
    }
}

pub type Reply = Result<Box<RawValue>, Error>;

pub fn reply(result: &impl Serialize) -> Reply {
    serde_json::value::to_raw_value(result).map_err(|error| Error::new(Code::InternalError, error.to_string()))
}

pub struct Output(Mutex<Box<dyn Write + Send>>);

#[derive(Serialize)]
struct Envelope<T> {
    jsonrpc: &'static str,
    #[serde(flatten)]
    content: T,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Outgoing<'a, T> {
    Success { id: Option<&'a Id>, result: T },
    Failure { id: Option<&'a Id>, error: Error },
    Notification { method: &'static str, params: T },
}

#[derive(Serialize)]
struct ProgressParams<'a, T> {
    token: &'a Id,
    value: T,
}

impl Output {
    pub fn new(writer: impl Write + Send + 'static) -> Self {
        Self(Mutex::new(Box::new(writer)))
    }

    pub fn respond(&self, id: Option<&Id>, reply: Reply) {
        self.send(match reply {
            Ok(result) => Outgoing::Success { id, result },
            Err(error) => Outgoing::Failure { id, error },
        });
    }

    pub fn progress(&self, token: &Id, value: impl Serialize) {
        self.send(Outgoing::Notification { method: "$/progress", params: ProgressParams { token, value } });
    }

    fn send(&self, content: Outgoing<impl Serialize>) {
        let body = serde_json::to_vec(&Envelope { jsonrpc: "2.0", content }).expect("wire types serialise");
        // Ignore a write error. If the client has disconnected, the main loop will notice on its next read.
        let _ = framing::write(&mut *lock(&self.0), &body);
    }
}
