//! Seals a stored checkpoint with a digest of the checkpoint, its job and the build that computed it. So a job never
//! resumes from a checkpoint that is damaged, or that belongs to another job or build.

use sha2::{Digest, Sha256};

use crate::report::hex_digits;
use crate::store::Job;

pub fn seal(job: &Job, checkpoint: &str) -> String {
    seal_as(crate::BUILD, job, checkpoint)
}

fn seal_as(build: &str, job: &Job, checkpoint: &str) -> String {
    let parts = [build, &job.id, &job.kind, &job.request, checkpoint];
    format!("{} {checkpoint}", hex_digits(&Sha256::digest(parts.join("\0"))[..16]))
}

/// The job's checkpoint, if it has one with a valid seal.
pub fn open(job: &Job) -> Option<&str> {
    let sealed = job.checkpoint.as_deref()?;
    let (_, checkpoint) = sealed.split_once(' ')?;
    (seal(job, checkpoint) == sealed).then_some(checkpoint)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_checkpoint_opens_only_for_the_build_that_sealed_it() {
        let job = |build| {
            let job = Job { id: "one".into(), ..Job::default() };
            Job { checkpoint: Some(seal_as(build, &job, "steps 3\n")), ..job }
        };
        assert_eq!(open(&job(crate::BUILD)), Some("steps 3\n"));
        assert_eq!(open(&job(&format!("{}+000000000000", crate::VERSION))), None);
    }
}
