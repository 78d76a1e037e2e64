/* A hash table from points to points. One that is zeroed but for its pool is empty. */
#ifndef QV_POINT_TABLE_H
#define QV_POINT_TABLE_H

#include "builders/shapes/shapes.h"

typedef struct qv_point_entry {
    qv_point key, value; /* the key of a free entry is NaN */
} qv_point_entry;

typedef struct qv_point_table {
    qv_point_entry *entries;
    size_t count, capacity;
    qv_pool *pool;
} qv_point_table;

/* A key keeps the first value it was given. */
bool qv_point_table_add(qv_point_table *table, qv_point key, qv_point value);

/* NULL if the key is not there. */
const qv_point *qv_point_table_find(const qv_point_table *table, qv_point key);

/* Leaves it empty. */
void qv_point_table_free(qv_point_table *table);

#endif
