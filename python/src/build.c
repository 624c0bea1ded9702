#include "build.h"

#include "gil.h"

#include <stdatomic.h>

/* Builds from fewer bytes than this are over before anyone could press a key, and need no thread.
 */
enum { QUICK_BUILD_BYTES = 256 << 10 };

void build_input_free(build_input *input)
{
    for (size_t i = 0; i < LIST_COUNT; i++)
        string_list_free(&input->lists[i]);
    buffer_free(&input->rules);
    buffer_free(&input->groups);
    list_file_free(input->file);
    input->file = NULL;
}

/* Of the builder and the thread that waits for it, the second to let go frees it. */
typedef struct {
    build_input input;
    build_output output;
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
    void *memory = malloc(size);
    prefer_huge_pages(memory, size); /* as the library's own allocator does */
    return memory;
}

static void release(void *memory, size_t Py_UNUSED(size), void *Py_UNUSED(context))
{
    free(memory);
}

hayrake_options build_options(build_input *input)
{
    string_list *lists = input->lists;
    return (hayrake_options){.size = sizeof(hayrake_options),
                             .allocator = {allocate, release, NULL},
                             .flags = input->flags,
                             .max_ignored = input->max_ignored,
                             .labels = string_list_view(&lists[LABELS]),
                             .allowed = string_list_view(&lists[ALLOWED]),
                             .ignored = string_list_view(&lists[IGNORED]),
                             .map_from = string_list_view(&lists[MAP_FROM]),
                             .map_to = string_list_view(&lists[MAP_TO]),
                             .word_characters = string_list_view(&lists[WORD_CHARACTERS]),
                             .rules = input->rules.data,
                             .groups = input->groups.data};
}

static hayrake_status compile_matcher(build *self, hayrake_strings patterns)
{
    hayrake_options options = build_options(&self->input);
    if (!self->input.file)
        return hayrake_compile(patterns.items, patterns.lengths, patterns.count, &options,
                               &self->output.matcher, &self->error);
    hl_compile(&self->input.file->list, &options, &self->output.matcher);
    return HAYRAKE_OK; /* the file has any error */
}

static hayrake_status compile_wildcards(build *self, hayrake_strings patterns)
{
    hayrake_wildcard_options options = self->input.wildcards;
    options.allocator = (hayrake_allocator){allocate, release, NULL};
    return hayrake_wildcards_compile(patterns.items, patterns.lengths, patterns.count, &options,
                                     &self->output.wildcards, &self->error);
}

static void compile(build *self)
{
    hayrake_strings patterns = string_list_view(&self->input.lists[PATTERNS]);
    self->status = self->input.wildcards.size ? compile_wildcards(self, patterns)
                                              : compile_matcher(self, patterns);
}

static void let_go(build *self)
{
    if (!atomic_exchange(&self->let_go, true))
        return;
    build_input_free(&self->input);
    hayrake_free(self->output.matcher);
    hayrake_wildcards_free(self->output.wildcards);
    if (self->running)
        PyThread_free_lock(self->running);
    free(self);
}

static void compile_in_thread(void *context)
{
    build *self = context;
    abandoned = &self->let_go;
    compile(self);
    PyThread_release_lock(self->running);
    let_go(self);
}

/* Starts the builder, unless the build is quick or the system has no thread to give. */
static bool start_thread(build *self)
{
    size_t bytes = self->input.file ? self->input.file->list.file.length : 0;
    for (size_t i = 0; i < LIST_COUNT; i++)
        bytes += self->input.lists[i].bytes.size;
    /* Wildcards are expanded, so their bytes say little about the time. */
    if (bytes < QUICK_BUILD_BYTES && !self->input.wildcards.size)
        return false;
    self->running = PyThread_allocate_lock();
    return self->running && PyThread_acquire_lock(self->running, NOWAIT_LOCK) &&
           PyThread_start_new_thread(compile_in_thread, self) != (unsigned long)-1;
}

/* Gives false if a signal handler raises. */
static bool await_thread(build *self, gil *lock)
{
    while (PyThread_acquire_lock_timed(self->running, SIGNAL_INTERVAL_MS * 1000, 0) !=
           PY_LOCK_ACQUIRED) {
        if (!gil_check_signals(lock))
            return false;
        gil_release(lock);
    }
    return true;
}

/* The library's messages about a wildcard pattern leave it to the caller to say which. */
static bool check_build(const build *self)
{
    if (self->status == HAYRAKE_OK || !self->input.wildcards.size ||
        self->error.pattern == HAYRAKE_NO_PATTERN)
        return check_status(self->status, &self->error);
    PyErr_Format(PyExc_ValueError, "pattern %u: %s", self->error.pattern, self->error.message);
    return false;
}

bool run_build(build_input *input, build_output *output)
{
    build *self = calloc(1, sizeof *self);
    if (!self)
        return raise_no_memory();
    self->input = *input;
    *input = (build_input){0};

    bool threaded = start_thread(self);
    gil lock = {0};
    gil_release(&lock);
    if (!threaded) {
        compile(self);
        atomic_store(&self->let_go, true); /* for the builder */
    }
    bool ended = !threaded || await_thread(self, &lock);
    gil_take(&lock);
    bool built = ended && check_build(self);
    if (ended) {
        *input = self->input;
        *output = self->output;
        self->input = (build_input){0};
        self->output = (build_output){0};
    }
    let_go(self);
    return built;
}
