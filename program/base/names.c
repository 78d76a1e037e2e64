#include "base/names.h"

#include <stdlib.h>
#include <strings.h>

enum {
    LISTED_MAX = 12
};

void names_add(name_list *names, const char *bytes, size_t size) {
    buffer copy = {0};
    if (size > 0) put_bytes(&copy, bytes, size);
    put_char(&copy, '\0');

    names->items = reserve(names->items, &names->capacity, names->count + 1, sizeof(char *));
    names->items[names->count++] = copy.bytes;
}

size_t names_find_exactly(const name_list *names, const char *name) {
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(names->items[i], name) == 0) return i;
    return NO_NAME;
}

size_t names_find(const name_list *names, const char *name) {
    size_t found = names_find_exactly(names, name);
    for (size_t i = 0; i < names->count && found == NO_NAME; i++)
        if (strcasecmp(names->items[i], name) == 0) found = i;
    return found;
}

void put_names(buffer *text, const name_list *names) {
    for (size_t i = 0; i < names->count && i < LISTED_MAX; i++)
        put_format(text, "%s'%s'", i > 0 ? ", " : "", names->items[i]);
    if (names->count > LISTED_MAX) put(text, ", ...");
}

void names_free(name_list *names) {
    for (size_t i = 0; i < names->count; i++) free(names->items[i]);
    free(names->items);
    *names = (name_list){0};
}
