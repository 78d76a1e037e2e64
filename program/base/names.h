/* A list of names, such as a table's columns. It owns copies of them. A zeroed list is empty. */
#ifndef PROGRAM_NAMES_H
#define PROGRAM_NAMES_H

#include "base/buffer.h"

#define NO_NAME SIZE_MAX

typedef struct name_list {
    char **items;
    size_t count, capacity;
} name_list;

void names_add(name_list *names, const char *bytes, size_t size);

/* The index of the name as it is spelled, or NO_NAME. */
size_t names_find_exactly(const name_list *names, const char *name);

/* The same, or else that of the first which differs only in letter case. */
size_t names_find(const name_list *names, const char *name);

/* The first few, for a message: 'a', 'b', 'c', ... */
void put_names(buffer *text, const name_list *names);

void names_free(name_list *names);

#endif
