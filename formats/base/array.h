/* Growable arrays of any type. A zeroed array is empty, and free(array.items) releases it. */
#ifndef QVF_ARRAY_H
#define QVF_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

#define QVF_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Both are false when memory runs out, and then leave the array as it was. */
#define QVF_RESERVE(array, extra)                                                                  \
    ((array).capacity - (array).count >= (extra) ||                                                \
     qvf_grow(&(array).items, &(array).capacity, (array).count + (extra), sizeof *(array).items))
#define QVF_PUSH(array, item)                                                                      \
    (QVF_RESERVE(array, 1) && ((array).items[(array).count] = (item), (array).count++, true))

bool qvf_grow(void *address_of_items, size_t *capacity, size_t needed, size_t item_size);

typedef QVF_ARRAY(char) qvf_string;

/* Appends, and keeps a NUL after the last byte. */
bool qvf_string_append(qvf_string *string, const char *bytes, size_t length);

#endif
