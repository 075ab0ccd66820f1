//! `backup`: a whole copy of the service's database, whether or not the service is running.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{Failure, Outcome};
use super::output::folder_of;
use super::runtime::block_on;
use super::serve::DEFAULT_DATABASE;
use crate::{os, store};

#[derive(Args)]
pub struct Backup {
    /// The file to write, which is replaced if it exists, or - for standard output
    file: PathBuf,
    /// The service's database
    #[arg(long, env = "RSQRT_DATABASE", value_name = "FILE", default_value = DEFAULT_DATABASE)]
    database: PathBuf,
    /// With -: where the copy is made before it is sent [default: the database's folder]
    #[arg(long, env = "RSQRT_TEMP_DIR", value_name = "FOLDER")]
    temp_dir: Option<PathBuf>,
}

impl Backup {
    pub fn run(self) -> Outcome {
        if self.file == Path::new("-") {
            if io::stdout().is_terminal() {
                let advice = "name a file, or redirect it; with docker compose exec, give -T";
                return Err(Failure::BadInput(
                    format!("a backup is binary, and not for a terminal; {advice}").into(),
                ));
            }
            let folder = self.temp_dir.as_deref().unwrap_or(folder_of(&self.database));
            let mut copy = self.copy_in(folder, |copy| File::open(copy))?;
            os::end_on_signals().map_err(Failure::cannot("handle signals"))?;
            let sent = io::copy(&mut copy, &mut io::stdout()).and_then(|_| io::stdout().flush());
            return sent.map_err(Failure::cannot("write standard output"));
        }
        let cannot_write = Failure::cannot(format!("write {}", self.file.display()));
        let path = store::backup_destination(&self.database, &self.file).map_err(cannot_write)?;
        self.copy_in(folder_of(&path), |copy| {
            let file = File::options().write(true).open(copy)?;
            // A backup is as private as the file that it replaces, or else as the database.
            let permissions = fs::metadata(&path).or_else(|_| fs::metadata(&self.database))?.permissions();
            file.set_permissions(os::writable_by_owner(permissions))?;
            file.sync_all()?;
            fs::rename(copy, &path)
        })
    }

    /// Makes a copy in `folder`, and hands it to `deliver`. A failure or a signal leaves nothing behind.
    fn copy_in<T>(&self, folder: &Path, deliver: impl FnOnce(&Path) -> io::Result<T>) -> Outcome<T> {
        let cannot_write = || Failure::cannot(format!("write to {}", folder.display()));
        let draft =
            tempfile::Builder::new().prefix(".rsqrt-lut-").tempdir_in(folder).map_err(cannot_write())?;
        let copy = draft.path().join("copy");
        block_on(async {
            let stop = os::stop_signal().map_err(Failure::cannot("handle signals"))?;
            tokio::select! {
                outcome = store::back_up(&self.database, &copy) => {
                    outcome.map_err(Failure::cannot(format!("back up {}", self.database.display())))
                }
                code = stop => Err(Failure::Stopped(code)),
            }
        })?;
        deliver(&copy).map_err(cannot_write())
    }
}
