//! The Hashwright sidecar: JSON-RPC 2.0 on standard input and output, with LSP's framing and lifecycle.

mod channel;
mod framing;
mod handles;
mod inherited;
mod requests;
mod rpc;
mod server;
mod wire;

use std::process::ExitCode;

fn main() -> ExitCode {
    if std::env::args_os().len() > 1 {
        eprintln!(
            "hashwright-sidecar {} takes no arguments; it speaks JSON-RPC on standard input and output.",
            env!("CARGO_PKG_VERSION")
        );
        return ExitCode::from(2);
    }
    #[cfg(unix)]
    // SAFETY: Ignoring a signal does not run any of our code. A write past the file size limit then fails with an
    // ordinary error.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
    // Returning from `main` ends any jobs that are still running, so that no job outlives the client.
    server::serve(&mut std::io::stdin().lock(), rpc::Output::new(std::io::stdout()))
}
