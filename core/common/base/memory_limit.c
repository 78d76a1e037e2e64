/* How much memory the process may really use. Linux grants more than it has and kills the process
 * later, so a failed allocation cannot be relied on to stop a build that is too large. */
#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch, for sysconf and getrlimit */
#endif

#include "quickvis.h"

#if defined(__linux__)

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    PATH_BYTES = 4096 /* the longest path that Linux takes */
};

static uint64_t lesser(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t physical_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES), page_bytes = sysconf(_SC_PAGESIZE);
    return pages > 0 && page_bytes > 0 ? (uint64_t)pages * (uint64_t)page_bytes : UINT64_MAX;
}

/* What `ulimit -v` and `ulimit -d` set. */
static uint64_t resource_limit(void) {
    struct rlimit limit;
    uint64_t least = UINT64_MAX;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        least = limit.rlim_cur;
    if (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        least = lesser(least, limit.rlim_cur);
    return least;
}

/* The number in a file. A missing file, or the word "max", means no limit. */
static uint64_t limit_in_file(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) return UINT64_MAX;

    char line[32];
    uint64_t limit = fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    (void)fclose(file);
    return limit ? limit : UINT64_MAX;
}

/* The limits of a control group and of all the groups above it apply. Cuts `group` short. */
static uint64_t limit_of_group(const char *mount, char *group, const char *file_name) {
    uint64_t least = UINT64_MAX;
    for (;;) {
        char path[2 * PATH_BYTES];
        (void)snprintf(path, sizeof path, "%s%s/%s", mount, group, file_name);
        least = lesser(least, limit_in_file(path));

        char *last_slash = strrchr(group, '/');
        if (!last_slash) return least;
        *last_slash = '\0';
    }
}

/* What a container or a job scheduler sets. The process's groups are listed as "0::/group" under
 * version 2 of control groups, and as "N:memory:/group" under version 1. */
static uint64_t control_group_limit(void) {
    FILE *file = fopen("/proc/self/cgroup", "r");
    if (!file) return UINT64_MAX;

    uint64_t least = UINT64_MAX;
    char line[PATH_BYTES];
    while (fgets(line, sizeof line, file)) {
        char *end = strchr(line, '\n');
        if (end) *end = '\0';
        char *group = strchr(line, '/');
        if (!group) continue;
        if (strncmp(line, "0::", strlen("0::")) == 0)
            least = lesser(least, limit_of_group("/sys/fs/cgroup", group, "memory.max"));
        else if (strstr(line, ":memory:"))
            least = lesser(least,
                           limit_of_group("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
    }
    (void)fclose(file);
    return least;
}

size_t qv_default_memory_limit(void) {
    uint64_t limit = lesser(physical_memory(), lesser(resource_limit(), control_group_limit()));
    return (size_t)lesser(limit, SIZE_MAX);
}

#else

size_t qv_default_memory_limit(void) {
    return SIZE_MAX;
}

#endif
