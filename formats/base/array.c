#include "base/array.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

bool qvf_grow(void *address_of_items, size_t *capacity, size_t needed, size_t item_size) {
    if (needed > SIZE_MAX / 2 / item_size) return false;
    size_t grown = *capacity + *capacity / 2 + 8;
    if (grown < needed) grown = needed;

    /* The pointer is copied as bytes, since its type is the caller's. */
    void *items;
    memcpy(&items, address_of_items, sizeof items);
    items = realloc(items, grown * item_size);
    if (!items) return false;
    memcpy(address_of_items, &items, sizeof items);
    *capacity = grown;
    return true;
}

bool qvf_string_append(qvf_string *string, const char *bytes, size_t length) {
    if (!QVF_RESERVE(*string, length + 1)) return false;
    if (length) memcpy(string->items + string->count, bytes, length);
    string->count += length;
    string->items[string->count] = '\0';
    return true;
}
