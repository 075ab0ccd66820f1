//! Makes glibc's allocator give memory back. Left alone it keeps what each thread has freed for that
//! thread, and the process holds twice what its requests do. Elsewhere these do nothing.
//!
//! These calls are the only unsafe code in the project.
#![allow(unsafe_code)]

/// Call it before any other thread starts.
pub fn configure() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use rustix::process::{Resource, getrlimit};
        // Each arena claims 64 MiB of addresses, which is what `ulimit -v` counts.
        let arenas = getrlimit(Resource::As).current.map(|_| (libc::M_ARENA_MAX, 2));
        for (setting, value) in
            arenas.into_iter().chain([(libc::M_MMAP_THRESHOLD, 1 << 20), (libc::M_TRIM_THRESHOLD, 2 << 20)])
        {
            // SAFETY: it takes no pointer, and no other thread is allocating.
            unsafe { libc::mallopt(setting, value) };
        }
    }
}

/// Returns freed pages to the system, which takes up to some milliseconds.
pub fn trim() {
    // SAFETY: it takes no pointer, and locks each arena that it works on.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
