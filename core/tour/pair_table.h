/* A hash table from pairs of indices to an index, by linear probing. At most half of it is full, so
 * a look-up takes O(1) time on average. */
#ifndef QV_PAIR_TABLE_H
#define QV_PAIR_TABLE_H

#include "common/base/memory.h"

typedef struct qv_pair_entry {
    qv_id first, second; /* `first` is QV_NONE in an empty entry */
    qv_id value;
} qv_pair_entry;

typedef struct qv_pair_table {
    qv_pair_entry *entry;
    size_t capacity, count; /* the capacity is a power of two */
} qv_pair_table;

/* Makes an empty table, in place of one that is all zero or in use. */
bool qv_pair_table_reset(qv_pool *pool, qv_pair_table *table);

/* For a pair that it does not hold. Returns false if the pool has failed. */
bool qv_pair_table_add(qv_pool *pool, qv_pair_table *table, qv_id first, qv_id second, qv_id value);

/* The entry that holds a pair, or else the empty one that would. The multiplier is 2^64 over the
 * golden ratio, which spreads consecutive numbers evenly. */
static inline qv_pair_entry *qv_pair_entry_of(const qv_pair_table *table, qv_id first,
                                              qv_id second) {
    uint64_t key = (uint64_t)first << 32 | second;
    for (size_t i = (size_t)((key ^ key >> 29) * 0x9e3779b97f4a7c15u >> 32);; i++) {
        qv_pair_entry *entry = &table->entry[i & (table->capacity - 1)];
        if (entry->first == QV_NONE || (entry->first == first && entry->second == second))
            return entry;
    }
}

/* The value, or QV_NONE. */
static inline qv_id qv_pair_table_find(const qv_pair_table *table, qv_id first, qv_id second) {
    return qv_pair_entry_of(table, first, second)->value;
}

#endif
