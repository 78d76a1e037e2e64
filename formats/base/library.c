#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

static bool look_up(void *library, const char *const *names, char *table) {
    for (size_t i = 0; names[i]; i++) {
        void *address = dlsym(library, names[i]);
        if (!address) return false;
        /* POSIX makes pointers to functions and to data alike. C allows no cast between them. */
        memcpy(table + i * sizeof address, (const void *)&address, sizeof address);
    }
    return true;
}

bool qvf_load_library(const char *const *files, const char *const *names, void *table) {
    for (size_t i = 0; files[i]; i++) {
        void *library = dlopen(files[i], RTLD_LAZY | RTLD_LOCAL);
        if (library && look_up(library, names, table)) return true;
    }
    return false;
}
