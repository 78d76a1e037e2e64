/* A growable string. This library gives the core's arrays no pool, so a zeroed one is empty, and
 * free(array.items) releases it. */
#ifndef QVF_ARRAY_H
#define QVF_ARRAY_H

#include "builders/shapes/array.h"

typedef QV_ARRAY(char) qvf_string;

/* Appends, and keeps a NUL after the last byte. */
bool qvf_string_append(qvf_string *string, const char *bytes, size_t length);

#endif
