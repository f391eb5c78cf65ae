mod bao;
mod faults;
mod files;
mod kernels;
mod support;
mod vectors;
