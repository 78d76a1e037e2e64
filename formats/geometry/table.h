/* A hash table from points to points. A zeroed table is empty, and free(table.entries) frees it. */
#ifndef QVF_TABLE_H
#define QVF_TABLE_H

#include "geometry/shapes.h"

typedef struct qvf_entry {
    qv_point key, value; /* the key of a free entry is NaN */
} qvf_entry;

typedef struct qvf_table {
    qvf_entry *entries;
    size_t count, capacity;
} qvf_table;

/* A key keeps the first value it was given. */
bool qvf_table_add(qvf_table *table, qv_point key, qv_point value);

/* NULL if the key is not there. */
const qv_point *qvf_table_find(const qvf_table *table, qv_point key);

#endif
