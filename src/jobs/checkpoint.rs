//! A stored checkpoint bears a seal: a digest of it, its job and the build that computed it. So one
//! that is damaged, another job's or another build's is never gone on from.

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

/// The job's checkpoint, if it has one whose seal is whole.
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
