//! The calls that differ between operating systems: limits, disk space and signals.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;

/// The exit codes for SIGINT, SIGTERM and SIGHUP: 128 plus the signal's number.
const INTERRUPTED: u8 = 130;
#[cfg(unix)]
const TERMINATED: u8 = 143;
#[cfg(unix)]
const HUNG_UP: u8 = 129;

/// Lowers the calling thread's priority below that of the threads that answer requests. Only Linux has a priority for
/// each thread; elsewhere the call would slow the whole process.
pub fn lower_thread_priority() {
    #[cfg(target_os = "linux")]
    if let Err(error) = rustix::process::nice(10) {
        tracing::warn!(%error, "jobs run at normal priority");
    }
}

/// Raises the limit on open files as far as is allowed. If that fails, the old limit still serves.
pub fn allow_many_open_files() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let maximum = getrlimit(Resource::Nofile).maximum;
        let _ = setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum });
    }
}

/// The most files that this process may have open.
pub fn open_file_limit() -> u64 {
    #[cfg(unix)]
    if let Some(limit) = rustix::process::getrlimit(rustix::process::Resource::Nofile).current {
        return limit;
    }
    u64::MAX
}

/// The bytes that `ulimit -d` and `ulimit -v` allow this process, if either is set.
pub fn address_limit() -> Option<u64> {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, getrlimit};
        [Resource::Data, Resource::As].into_iter().filter_map(|resource| getrlimit(resource).current).min()
    }
    #[cfg(not(unix))]
    None
}

/// The smallest memory limit of this process's cgroup and its ancestors, on the file system at `root`. Docker,
/// Kubernetes, systemd and Slurm all set their limits there.
pub fn cgroup_memory_limit(root: &Path) -> Option<u64> {
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (mount, file) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max"),
            "memory" => ("sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        // In a container the top folder is the container's own group, whatever the path says.
        let files = Path::new(group).ancestors().map(|group| root.join(mount).join(group).join(file));
        files.filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

/// The most bytes that this process may put in one file.
pub fn file_size_limit() -> u64 {
    #[cfg(unix)]
    if let Some(limit) = rustix::process::getrlimit(rustix::process::Resource::Fsize).current {
        return limit;
    }
    u64::MAX
}

/// The free bytes on the disk of `file`, if the system reports them.
pub fn free_bytes(file: &File) -> Option<u64> {
    #[cfg(unix)]
    return rustix::fs::fstatvfs(file).ok().map(|disk| disk.f_bavail.saturating_mul(disk.f_frsize));
    #[cfg(not(unix))]
    None
}

/// Extends `file` to `bytes`, and allocates the disk space for all of them.
pub fn allocate(mut file: &File, bytes: u64) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    match rustix::fs::fallocate(file, rustix::fs::FallocateFlags::empty(), 0, bytes) {
        Err(rustix::io::Errno::OPNOTSUPP | rustix::io::Errno::INTR) => {}
        outcome => return Ok(outcome?),
    }
    let more = bytes.saturating_sub(file.seek(io::SeekFrom::End(0))?);
    io::copy(&mut io::repeat(0).take(more), &mut file).map(drop)
}

/// Installs the signal handlers at once, and returns a future that ends on SIGTERM, Ctrl-C or SIGHUP. Its value is the
/// exit code by which a shell reports that signal.
#[cfg(unix)]
pub fn stop_signal() -> io::Result<impl Future<Output = u8>> {
    use tokio::signal::unix::{SignalKind, signal};
    // With a handler, a file that outgrows `ulimit -f` is a write error, not the end of the process.
    drop(signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?);
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let mut hangup = is_ended_by_hangup().then(|| signal(SignalKind::hangup())).transpose()?;
    Ok(async move {
        tokio::select! {
            Some(()) = async { hangup.as_mut()?.recv().await } => HUNG_UP,
            _ = terminate.recv() => TERMINATED,
            _ = interrupt.recv() => INTERRUPTED,
        }
    })
}

/// Whether SIGHUP would end this process. `nohup` makes a process ignore it, and a handler must not undo that.
#[cfg(unix)]
fn is_ended_by_hangup() -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // The lowest bit stands for SIGHUP.
    std::process::id() != 1 && ignored.is_some_and(|signals| signals & 1 == 0)
}

/// Returns a future that ends on Ctrl-C.
#[cfg(not(unix))]
pub fn stop_signal() -> io::Result<impl Future<Output = u8>> {
    Ok(async {
        let _ = tokio::signal::ctrl_c().await;
        INTERRUPTED
    })
}

/// Adds the owner's write permission to `permissions`.
pub fn writable_by_owner(permissions: fs::Permissions) -> fs::Permissions {
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        fs::Permissions::from_mode(permissions.mode() | 0o200)
    }
    #[cfg(not(unix))]
    permissions
}

/// Makes Ctrl-C and SIGTERM end the process at once. This is for process 1, and for a process that has already
/// installed handlers.
pub fn end_on_signals() -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let stop = runtime.block_on(async { stop_signal() })?;
    std::thread::Builder::new().spawn(move || std::process::exit(runtime.block_on(stop).into())).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_memory_limit_is_the_least_of_the_groups_that_hold_the_process() {
        let limit = |groups: &str, files: &[(&str, &str)]| {
            let root = tempfile::tempdir().unwrap();
            let files = files.iter().map(|&(name, text)| (format!("sys/fs/cgroup/{name}"), text));
            for (name, text) in files.chain([("proc/self/cgroup".into(), groups)]) {
                fs::create_dir_all(root.path().join(&name).parent().unwrap()).unwrap();
                fs::write(root.path().join(name), text).unwrap();
            }
            cgroup_memory_limit(root.path())
        };
        assert_eq!(limit("0::/\n", &[("memory.max", "536870912\n")]), Some(512 << 20));
        assert_eq!(limit("0::/\n", &[("memory.max", "max\n")]), None);
        let nested = [("a/memory.max", "7000\n"), ("a/b/memory.max", "max\n"), ("c/memory.max", "5\n")];
        assert_eq!(limit("0::/a/b\n", &nested), Some(7000));
        let version_1 = [("memory/memory.limit_in_bytes", "9000\n")];
        assert_eq!(limit("5:cpu,cpuacct:/docker/1f\n4:memory:/docker/1f\n0::/\n", &version_1), Some(9000));
    }
}
