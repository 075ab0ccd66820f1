//! Makes glibc's allocator return freed memory to the system. By default it keeps freed memory for the thread that
//! freed it, and the process holds twice what its requests use. On other platforms these functions do nothing.
//!
//! These calls are the only unsafe code in the project.
#![allow(unsafe_code)]

/// Sets the allocator's options. Call this before any other thread starts.
pub fn configure() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use rustix::process::{Resource, getrlimit};
        // Each arena reserves 64 MiB of address space, which counts against `ulimit -v`.
        let arenas = getrlimit(Resource::As).current.map(|_| (libc::M_ARENA_MAX, 2));
        for (setting, value) in
            arenas.into_iter().chain([(libc::M_MMAP_THRESHOLD, 1 << 20), (libc::M_TRIM_THRESHOLD, 2 << 20)])
        {
            // SAFETY: `mallopt` takes no pointer, and no other thread is allocating.
            unsafe { libc::mallopt(setting, value) };
        }
    }
}

/// Returns freed pages to the system, which takes up to some milliseconds.
pub fn trim() {
    // SAFETY: `malloc_trim` takes no pointer, and locks each arena that it works on.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
