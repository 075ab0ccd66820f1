//! The real binary, over HTTP on loopback and on the command line.

mod access;
mod accuracy;
mod capacity;
mod cli;
mod damage;
mod database;
mod designs;
mod durability;
mod evaluate;
mod files;
mod formats;
mod harness;
mod input_lists;
mod jobs;
mod memory;
mod openapi;
mod operation;
mod plots;
mod proxy;
mod released;
mod rom_files;
mod searches;
mod shards;
mod sql;
mod sweeps;
mod turns;
