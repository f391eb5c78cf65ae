//! The rounds, written once over `Words` and compiled for each instruction set.

pub mod constants;
pub mod rounds;
pub mod words;
