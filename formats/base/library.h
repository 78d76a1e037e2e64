/* Shared libraries that are loaded when a file first needs them.
 *
 * PROJ and GDAL each take longer to load than a small map takes to answer, and GDAL may be absent.
 * So their functions are called through a table: a struct of nothing but function pointers, named
 * as the functions are. One list of names gives both the struct and the strings to look up. */
#ifndef QVF_LIBRARY_H
#define QVF_LIBRARY_H

#include <stdbool.h>

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a name */
#define QVF_FUNCTION_POINTER(name) __typeof__(name) *name;
#define QVF_FUNCTION_NAME(name) #name,

/* Fills the table from the first of the files that has all the names. Both lists end in NULL.
 * The library is never unloaded: neither PROJ nor GDAL survives that while other threads run. */
bool qvf_load_library(const char *const *files, const char *const *names, void *table);

#endif
