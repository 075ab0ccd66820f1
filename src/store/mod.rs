//! Jobs and their results in SQLite. All the SQL is here.

mod backup;
mod cause;
mod database;
mod error;
mod files;
mod jobs;
mod lock;
mod open;
mod reader;
mod record;
mod reserve;
mod results;
mod write;

pub use backup::{back_up, backup_destination};
pub use database::Store;
pub use jobs::{Admission, NewJob};
pub use open::THREADS;
pub use reader::{JobCriteria, Reader};
pub use record::{Failure, Job, State, StoredRow};
pub use results::Slice;
