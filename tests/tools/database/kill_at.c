// Preloaded, this kills a process just before its write or sync number KILL_AT, counted from 1.
#define _GNU_SOURCE
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static void count_call(void) {
  static atomic_int calls;
  if (++calls == atoi(getenv("KILL_AT"))) raise(SIGKILL);
}

ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t offset) {
  count_call();
  return syscall(SYS_pwrite64, file, bytes, count, offset);
}

ssize_t pwrite(int file, const void *bytes, size_t count, off_t offset) {
  return pwrite64(file, bytes, count, offset);
}

int fsync(int file) {
  count_call();
  return syscall(SYS_fsync, file);
}

int fdatasync(int file) { return fsync(file); }
