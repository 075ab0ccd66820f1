//! A program for each release, written against its crates. Each must go on compiling unedited.

#[path = "0.1.0/crates.rs"]
mod v0_1_0;
#[path = "0.1.1/crates.rs"]
mod v0_1_1;
