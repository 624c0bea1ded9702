/* Writes a graph to a file, as it is or as the picture that Graphviz's dot makes of it. */
#include "commands/draw/draw.h"
#include "output/atomic_file.h"

#include <errno.h>
#include <spawn.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

const char *draw_format_of(const char *path)
{
    static const char *const formats[] = {"svg", "png", "dot", "gv"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < sizeof formats / sizeof *formats; i++)
        if (strcasecmp(dot + 1, formats[i]) == 0)
            return formats[i];
    return NULL;
}

/* Returns 0 or an errno. No shell and no user's text is on the command line. */
static int run_dot(const char *format, int input, int output, int *status)
{
    char *arguments[] = {"dot", "-T", (char *)format, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    pid_t child;
    int error = posix_spawnp(&child, "dot", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (!error && waitpid(child, status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    return error;
}

/* The graph goes through a file in memory: a pipe would break if dot ended early. */
static bool render(cli_chunk graph, const char *format, int output)
{
    cli_output input = cli_output_to_file(memfd_create("graph", MFD_CLOEXEC));
    int status = 0, error = input.descriptor < 0 ? errno : 0;
    if (!error) {
        cli_put(&input, graph.bytes, graph.length);
        cli_flush(&input);
        lseek(input.descriptor, 0, SEEK_SET);
        error = input.error ? input.error : run_dot(format, input.descriptor, output, &status);
        close(input.descriptor);
    }
    cli_output_free(&input);
    if (error)
        cli_error("cannot run dot: %s; install Graphviz, or leave out -o to get the graph as text",
                  strerror(error));
    else if (status != 0)
        cli_error("dot failed to draw the graph; leave out -o to get it as text");
    return !error && status == 0;
}

void draw_save(cli_chunk graph, const char *path)
{
    const char *format = draw_format_of(path);
    bool is_picture = strcmp(format, "svg") == 0 || strcmp(format, "png") == 0;
    cli_atomic_file file;
    int error = cli_atomic_file_open(&file, path);
    if (!error && !is_picture)
        cli_put(&file.out, graph.bytes, graph.length);
    if (!error && (!is_picture || render(graph, format, file.out.descriptor)))
        error = cli_atomic_file_commit(&file);
    if (error)
        cli_error("%s: %s", path, strerror(error));
    cli_atomic_file_close(&file);
}
