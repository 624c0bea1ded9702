/* The share of the CPUs that a container is given, which the number of cores does not show. */
#ifndef CLI_PLATFORM_CPU_QUOTA_H
#define CLI_PLATFORM_CPU_QUOTA_H

/* How many CPUs' worth of time Linux's control groups allow this process, rounded up; UINT_MAX if
 * they set no limit, or there are none. `root` goes before each path: it is "" outside tests. */
unsigned cli_cpu_quota(const char *root);

#endif
