/* /proc/self/cgroup has a line ID:CONTROLLERS:PATH for each hierarchy that holds the process; that
 * of version 2 names no controllers. A group's limit binds all the groups below it, so the lowest
 * on the way to the top counts. Going to the top also serves a container that is told its path on
 * the host but has only its own group mounted there.
 *
 * Source: the kernel's admin-guide/cgroup-v2 and scheduler/sched-bwc. */
#include "platform/cpu_quota.h"

#include "platform/platform.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_SIZE = 4096 };

/* Leaves `text` empty if the file cannot be read. */
static void read_text(const char *folder, const char *name, char text[TEXT_SIZE])
{
    char path[TEXT_SIZE];
    size_t length = 0;
    int file;
    if (snprintf(path, sizeof path, "%s/%s", folder, name) < TEXT_SIZE &&
        hr_file_open(path, HR_READ, &file) == 0) {
        (void)hr_file_read(file, text, TEXT_SIZE - 1, &length);
        (void)hr_file_close(file);
    }
    text[length] = '\0';
}

/* The microseconds that a group may use in each period. Without a limit they are "max" or -1. */
static unsigned quota_of_group(const char *folder, bool version_2)
{
    char text[TEXT_SIZE], *rest;
    read_text(folder, version_2 ? "cpu.max" : "cpu.cfs_quota_us", text);
    long long quota = strtoll(text, &rest, 10);
    if (quota <= 0)
        return UINT_MAX;
    if (!version_2)
        read_text(folder, "cpu.cfs_period_us", rest = text);
    long long period = strtoll(rest, NULL, 10);
    if (period <= 0 || quota / period >= UINT_MAX)
        return UINT_MAX;
    return (unsigned)((quota - 1) / period + 1);
}

/* Cuts `group` short as it goes up. */
static unsigned lowest_quota(const char *root, char *group, bool version_2)
{
    unsigned lowest = UINT_MAX;
    for (char *cut = strchr(group, '\0'); cut; cut = strrchr(group, '/')) {
        *cut = '\0';
        char folder[TEXT_SIZE];
        if (snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, version_2 ? "" : "/cpu",
                     group) >= TEXT_SIZE)
            continue;
        unsigned quota = quota_of_group(folder, version_2);
        lowest = quota < lowest ? quota : lowest;
    }
    return lowest;
}

/* Ends the field at `*rest` at the next `separator`, and moves on behind that. */
static char *take_field(char **rest, char separator)
{
    char *field = *rest, *end = strchr(field, separator);
    *rest = end ? end + 1 : strchr(field, '\0');
    if (end)
        *end = '\0';
    return field;
}

static bool names_cpu(char *controllers)
{
    while (*controllers)
        if (strcmp(take_field(&controllers, ','), "cpu") == 0)
            return true;
    return false;
}

unsigned cli_cpu_quota(const char *root)
{
    char groups[TEXT_SIZE];
    read_text(root, "proc/self/cgroup", groups);
    unsigned lowest = UINT_MAX;
    for (char *lines = groups; *lines;) {
        char *line = take_field(&lines, '\n');
        take_field(&line, ':');
        char *controllers = take_field(&line, ':');
        bool version_2 = !*controllers;
        unsigned quota =
            version_2 || names_cpu(controllers) ? lowest_quota(root, line, version_2) : UINT_MAX;
        lowest = quota < lowest ? quota : lowest;
    }
    return lowest;
}
