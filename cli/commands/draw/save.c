/* Writes a graph to a file, as it is or as the picture that Graphviz's dot makes of it. */
#include "commands/draw/draw.h"
#include "output/atomic_file.h"
#include "platform/files.h"

const char *draw_format_of(const char *path)
{
    static const char *const formats[] = {"svg", "png", "dot", "gv"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < sizeof formats / sizeof *formats; i++)
        if (hl_same_in_any_case(hl_chunk_of(dot + 1), formats[i]))
            return formats[i];
    return NULL;
}

/* The graph goes through a file, since a pipe would break if dot ended early. No user's text is on
 * the command line. */
static bool render(hl_chunk graph, const char *format, int output)
{
    bool drawn = false;
    int input, error = cli_file_temporary(&input);
    if (!error) {
        error = hr_file_write(input, graph.bytes, graph.length);
        if (!error)
            error = cli_file_seek(input, 0);
        if (!error)
            error =
                cli_run_program((const char *[]){"dot", "-T", format, NULL}, input, output, &drawn);
        (void)hr_file_close(input);
    }
    if (error)
        cli_error("cannot run dot: %s; install Graphviz, or leave out -o to get the graph as text",
                  cli_errno_text(error));
    else if (!drawn)
        cli_error("dot failed to draw the graph; leave out -o to get it as text");
    return drawn;
}

void draw_save(hl_chunk graph, const char *path)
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
        cli_error("%s: %s", path, cli_errno_text(error));
    cli_atomic_file_close(&file);
}
