//! The hash rounds, written once as generic code over `WordVector` and compiled for each instruction set.

pub mod constants;
#[cfg(target_arch = "x86_64")]
pub mod one_stream;
pub mod rounds;
pub mod words;
