#include "build.h"

#include "gil.h"
#include "text.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/mman.h>

/* Builds from fewer bytes than this are over before anyone could press a key, and need no thread.
 */
enum { QUICK_BUILD_BYTES = 256 << 10 };

enum { HUGE_PAGE = 2 << 20 };

#define NO_STRING SIZE_MAX

bool string_list_add(string_list *self, PyObject *string)
{
    span view = {.length = NO_STRING};
    if (string != Py_None) {
        if (!span_open(&view, string))
            return false;
        buffer_append(&self->bytes, view.bytes, view.length);
        span_close(&view);
    }
    buffer_append(&self->lengths, &view.length, sizeof view.length);
    buffer_extend(&self->items, sizeof(const char *));
    bool failed = self->bytes.failed || self->lengths.failed || self->items.failed;
    return !failed || raise_status(HAYRAKE_ERROR_MEMORY, NULL);
}

void string_list_free(string_list *self)
{
    buffer_free(&self->bytes);
    buffer_free(&self->lengths);
    buffer_free(&self->items);
}

/* Fills in the items, now that the bytes will not move again. */
static hayrake_strings as_strings(string_list *list)
{
    const char **items = list->items.data;
    size_t *lengths = list->lengths.data;
    const char *next = list->bytes.data;
    for (size_t i = 0; i < string_list_count(list); i++) {
        if (lengths[i] == NO_STRING) {
            items[i] = NULL;
            lengths[i] = 0;
        } else {
            items[i] = next;
            next += lengths[i];
        }
    }
    return (hayrake_strings){items, lengths, string_list_count(list)};
}

void build_input_free(build_input *input)
{
    for (size_t i = 0; i < LIST_COUNT; i++)
        string_list_free(&input->lists[i]);
}

/* Of the builder and the thread that waits for it, the second to let go frees it. */
typedef struct {
    build_input input;
    hayrake_matcher *compiled;
    hayrake_status status;
    hayrake_error error;
    PyThread_type_lock running;
    atomic_bool let_go;
} build;

/* The matcher keeps its allocator for longer than a build lives, so this is not its context. */
static _Thread_local const atomic_bool *abandoned;

/* An abandoned build fails its next allocation, and the library then unwinds. */
static void *allocate(size_t size, void *Py_UNUSED(context))
{
    if (abandoned && atomic_load(abandoned))
        return NULL;
    char *memory = malloc(size);
#ifdef MADV_HUGEPAGE /* as the library's own allocator does */
    size_t lead = -(uintptr_t)memory % HUGE_PAGE;
    if (memory && size >= lead + HUGE_PAGE)
        (void)madvise(memory + lead, (size - lead) & -(size_t)HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}

static void release(void *memory, size_t Py_UNUSED(size), void *Py_UNUSED(context))
{
    free(memory);
}

static void compile(build *self)
{
    string_list *lists = self->input.lists;
    hayrake_strings patterns = as_strings(&lists[PATTERNS]);
    hayrake_options options = {.size = sizeof options,
                               .allocator = {allocate, release, NULL},
                               .flags = self->input.flags,
                               .max_ignored = self->input.max_ignored,
                               .labels = as_strings(&lists[LABELS]),
                               .allowed = as_strings(&lists[ALLOWED]),
                               .ignored = as_strings(&lists[IGNORED]),
                               .map_from = as_strings(&lists[MAP_FROM]),
                               .map_to = as_strings(&lists[MAP_TO])};
    self->status = hayrake_compile(patterns.items, patterns.lengths, patterns.count, &options,
                                   &self->compiled, &self->error);
    build_input_free(&self->input);
}

static void free_build(build *self)
{
    hayrake_free(self->compiled);
    if (self->running)
        PyThread_free_lock(self->running);
    free(self);
}

static void *compile_in_thread(void *context)
{
    build *self = context;
    abandoned = &self->let_go;
    compile(self);
    PyThread_release_lock(self->running);
    if (atomic_exchange(&self->let_go, true))
        free_build(self);
    return NULL;
}

/* Starts the builder, unless the build is quick or the system has no thread to give. */
static bool start_thread(build *self, pthread_t *thread)
{
    size_t bytes = 0;
    for (size_t i = 0; i < LIST_COUNT; i++)
        bytes += self->input.lists[i].bytes.size;
    if (bytes < QUICK_BUILD_BYTES)
        return false;
    self->running = PyThread_allocate_lock();
    return self->running && PyThread_acquire_lock(self->running, NOWAIT_LOCK) &&
           pthread_create(thread, NULL, compile_in_thread, self) == 0;
}

/* Gives false, and leaves the build to its thread, if a signal handler raises. */
static bool await_thread(build *self, pthread_t thread, gil *lock)
{
    while (PyThread_acquire_lock_timed(self->running, SIGNAL_INTERVAL_MS * 1000, 0) !=
           PY_LOCK_ACQUIRED) {
        if (!gil_check_signals(lock)) {
            pthread_detach(thread);
            if (atomic_exchange(&self->let_go, true))
                free_build(self);
            return false;
        }
        gil_release(lock);
    }
    pthread_join(thread, NULL);
    return true;
}

hayrake_matcher *build_matcher(build_input *input)
{
    build *self = calloc(1, sizeof *self);
    if (!self) {
        raise_status(HAYRAKE_ERROR_MEMORY, NULL);
        return NULL;
    }
    self->input = *input;
    *input = (build_input){0};

    pthread_t thread;
    bool threaded = start_thread(self, &thread);
    gil lock = {0};
    gil_release(&lock);
    if (!threaded)
        compile(self);
    else if (!await_thread(self, thread, &lock))
        return NULL;
    gil_take(&lock);

    hayrake_matcher *compiled = check_status(self->status, &self->error) ? self->compiled : NULL;
    self->compiled = NULL;
    free_build(self);
    return compiled;
}
