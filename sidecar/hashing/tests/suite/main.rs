mod bao;
mod faults;
mod files;
mod kernels;
mod support;
mod vectors;
#[cfg(windows)]
mod windows;
