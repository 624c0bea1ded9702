#include "output/atomic_file.h"

int cli_atomic_file_open(cli_atomic_file *file, const char *path)
{
    int error = hr_atomic_file_open(&file->replacement, path);
    file->out = cli_output_to_file(file->replacement.descriptor);
    return error;
}

int cli_atomic_file_commit(cli_atomic_file *file)
{
    cli_flush(&file->out);
    return file->out.error ? file->out.error : hr_atomic_file_commit(&file->replacement);
}

void cli_atomic_file_close(cli_atomic_file *file)
{
    hr_atomic_file_close(&file->replacement);
    cli_output_free(&file->out);
}
