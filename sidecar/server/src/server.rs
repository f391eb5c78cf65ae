//! The lifecycle and the main loop. Each request runs on a thread of its own, so the loop is always free to read a
//! cancellation or a more urgent request.

use crate::framing::{self, Frame, MAX_MESSAGE_LEN};
use crate::requests::{self, Context, Handler, OpenResources};
use crate::rpc::{self, Code, Error, Id, Incoming, Output, Reply};
use hashwright_hashing::{CancelToken, lock};
use serde_json::value::RawValue;
use std::collections::HashMap;
use std::io::BufRead;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::sync::{Arc, Mutex};

const MAX_RUNNING_REQUESTS: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    output: Output,
    resources: OpenResources,
    running: Mutex<HashMap<Id, Arc<CancelToken>>>,
}

pub fn serve(input: &mut impl BufRead, output: Output) -> ExitCode {
    let server = Arc::new(Server { output, resources: OpenResources::default(), running: Mutex::default() });
    let mut phase = Phase::Starting;
    loop {
        let message = match framing::read(input) {
            Ok(Some(frame)) => parse(frame),
            Ok(None) => return ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("Cannot read from the client: {error}");
                return ExitCode::FAILURE;
            }
        };
        match message {
            Err(error) => server.output.respond(None, Err(error)),
            Ok(Incoming { id: Some(id), method: Some(method), params }) => {
                if let Some(reply) = server.on_request(&mut phase, &id, &method, params) {
                    server.output.respond(Some(&id), reply);
                }
            }
            Ok(Incoming { id: None, method: Some(method), params }) => match method.as_str() {
                "exit" => return ExitCode::from(u8::from(phase != Phase::ShutDown)),
                "$/cancelRequest" => server.cancel(params),
                _ => {}
            },
            Ok(Incoming { id, method: None, .. }) => {
                server.output.respond(id.as_ref(), Err(Error::new(Code::InvalidRequest, "The message has no method")));
            }
        }
    }
}

fn parse(frame: Frame) -> Result<Incoming, Error> {
    let Frame::Message(body) = frame else {
        return Err(Error::new(Code::InvalidRequest, format!("A message may be at most {MAX_MESSAGE_LEN} bytes long")));
    };
    serde_json::from_slice(&body).map_err(|error| {
        let code = if error.is_data() { Code::InvalidRequest } else { Code::ParseError };
        // The parser's own error text is not used, because it can quote the message, which may contain a secret key.
        Error::new(code, format!("Not a JSON-RPC message (line {}, column {})", error.line(), error.column()))
    })
}

impl Server {
    /// Handles a request. Returns the reply, or `None` if a worker thread will send the reply later.
    fn on_request(
        self: &Arc<Self>,
        phase: &mut Phase,
        id: &Id,
        method: &str,
        params: Option<Box<RawValue>>,
    ) -> Option<Reply> {
        Some(match (*phase, method) {
            (Phase::Starting, "initialize") => {
                *phase = Phase::Serving;
                rpc::reply(&requests::initialize(&self.resources, params.as_deref().map(RawValue::get)))
            }
            (Phase::Starting, _) => Err(Error::new(Code::NotInitialized, "Send initialize first")),
            (Phase::ShutDown, _) => Err(Error::new(Code::InvalidRequest, "The sidecar is shutting down")),
            (Phase::Serving, "initialize") => Err(Error::new(Code::InvalidRequest, "Already initialized")),
            (Phase::Serving, "shutdown") => {
                *phase = Phase::ShutDown;
                lock(&self.running).values().for_each(|cancel_token| cancel_token.cancel());
                rpc::reply(&())
            }
            (Phase::Serving, _) => match requests::handler(method) {
                Some(handler) => Err(self.start(id.clone(), handler, params).err()?),
                None => Err(Error::new(Code::MethodNotFound, format!("Unknown method {method:?}"))),
            },
        })
    }

    fn start(self: &Arc<Self>, id: Id, handler: Handler, params: Option<Box<RawValue>>) -> Result<(), Error> {
        let cancel_token = Arc::new(CancelToken::default());
        let mut running = lock(&self.running);
        if running.contains_key(&id) {
            return Err(Error::new(Code::InvalidRequest, "A request with this id is still running"));
        }
        if running.len() >= MAX_RUNNING_REQUESTS {
            return Err(Error::new(
                Code::InvalidRequest,
                format!("At most {MAX_RUNNING_REQUESTS} requests may run at once"),
            ));
        }
        let server = Arc::clone(self);
        let job_id = id.clone();
        let job_cancel_token = Arc::clone(&cancel_token);
        let job = move || {
            let context =
                Context { output: &server.output, resources: &server.resources, cancel_token: &job_cancel_token };
            let params = params.as_deref().map_or("{}", RawValue::get);
            let reply = catch_unwind(AssertUnwindSafe(|| handler(&context, params))).unwrap_or_else(|_| {
                Err(Error::new(Code::InternalError, "The job failed because of an internal error in the sidecar"))
            });
            lock(&server.running).remove(&job_id);
            server.output.respond(Some(&job_id), reply);
        };
        std::thread::Builder::new().spawn(job).map_err(|error| Error::new(Code::InternalError, error.to_string()))?;
        running.insert(id, cancel_token);
        Ok(())
    }

    fn cancel(&self, params: Option<Box<RawValue>>) {
        #[derive(serde::Deserialize)]
        struct CancelParams {
            id: Id,
        }
        if let Some(Ok(CancelParams { id })) = params.map(|params| serde_json::from_str(params.get()))
            && let Some(cancel_token) = lock(&self.running).get(&id)
        {
            cancel_token.cancel();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{BufReader, pipe};

    #[test]
    fn a_panic_fails_its_own_request_only() {
        let (reader, writer) = pipe().unwrap();
        let server = Arc::new(Server {
            output: Output::new(writer),
            resources: OpenResources::default(),
            running: Mutex::default(),
        });
        let mut reader = BufReader::new(reader);
        let mut answer = |handler: Handler| {
            server.start(Id::Number(1), handler, None).unwrap();
            let Some(Frame::Message(body)) = framing::read(&mut reader).unwrap() else { panic!("no answer") };
            serde_json::from_slice::<serde_json::Value>(&body).unwrap()
        };
        assert_eq!(answer(|_, _| panic!("on purpose"))["error"]["code"], -32603);
        assert_eq!(answer(|_, _| rpc::reply(&7))["result"], 7);
    }
}
