/* WebAssembly has one thread, no files and no environment. The module imports only a clock, which
 * its host gives as `hayrake.now`: milliseconds, as JavaScript's performance.now counts them. */
#include "platform/atomic_file.h"
#include "platform/thread.h"

#ifdef HR_WASM
#include <errno.h>
#include <stdlib.h>

#pragma clang diagnostic ignored "-Wunused-parameter"

__attribute__((import_module("hayrake"), import_name("now"))) double hr_host_milliseconds(void);

uint64_t hr_clock(void)
{
    return (uint64_t)(hr_host_milliseconds() * 1e6);
}

void *hr_system_allocate(size_t size)
{
    return malloc(size);
}

void hr_system_release(void *memory)
{
    free(memory);
}

/* clang-format off */
const char *hr_environment(const char *name) { return NULL; }

/* No thread starts, so the caller does all the work and never waits. */
bool hr_thread_start(hr_thread *thread) { return false; }
void hr_thread_join(hr_thread *thread) {}
void hr_mutex_lock(hr_mutex *mutex) {}
void hr_mutex_unlock(hr_mutex *mutex) {}
void hr_mutex_destroy(hr_mutex *mutex) {}
void hr_condition_wait(hr_condition *condition, hr_mutex *mutex) {}
void hr_condition_signal(hr_condition *condition) {}
void hr_condition_broadcast(hr_condition *condition) {}
void hr_condition_destroy(hr_condition *condition) {}

const char *hr_errno_text(hr_errno number, char *buffer, size_t size) { return "there are no files"; }
hr_errno hr_file_open(const char *path, hr_file_access access, int *file) { *file = -1; return ENOSYS; }
hr_errno hr_file_close(int file) { return ENOSYS; }
hr_errno hr_file_read(int file, void *bytes, size_t size, size_t *got) { *got = 0; return ENOSYS; }
hr_errno hr_file_write(int file, const void *bytes, size_t length) { return ENOSYS; }
hr_errno hr_file_describe(int file, hr_file_facts *facts) { return ENOSYS; }
hr_errno hr_path_describe(const char *path, hr_file_facts *facts) { return ENOSYS; }
void *hr_file_map(int file, size_t length, bool read_soon) { return NULL; }
void hr_file_unmap(void *mapping, size_t length) {}
hr_errno hr_atomic_file_open(hr_atomic_file *file, const char *path) { return ENOSYS; }
hr_errno hr_atomic_file_commit(hr_atomic_file *file) { return ENOSYS; }
void hr_atomic_file_close(hr_atomic_file *file) {}
/* clang-format on */
#endif
