#include "base/array.h"

#include <string.h>

bool qvf_string_append(qvf_string *string, const char *bytes, size_t length) {
    if (!QV_MAKE_ROOM(*string, length + 1)) return false;
    if (length) memcpy(string->items + string->count, bytes, length);
    string->count += length;
    string->items[string->count] = '\0';
    return true;
}
