#include "commands/commands.h"

extern const cli_command cli_find_command, cli_count_command, cli_grep_command, cli_mask_command,
    cli_replace_command, cli_compile_command, cli_info_command, cli_draw_command, cli_dna_command,
    cli_scan_command;

const cli_command *const cli_commands[] = {
    &cli_find_command,
    &cli_count_command,
    &cli_grep_command,
    &cli_mask_command,
    &cli_replace_command,
    &cli_compile_command,
    &cli_info_command,
    &cli_draw_command,
    &cli_dna_command,
    &cli_scan_command,
    NULL,
};
