#include "tour/pair_table.h"

enum {
    FIRST_PAIR_CAPACITY = 256
};

bool qv_pair_table_reset(qv_pool *pool, qv_pair_table *table) {
    qv_pair_table empty = {.capacity = FIRST_PAIR_CAPACITY};
    if (!QV_NEW_NONE(pool, empty.entry, empty.capacity)) return false;

    qv_pool_free(pool, table->entry);
    *table = empty;
    return true;
}

static bool double_pair_table(qv_pool *pool, qv_pair_table *table) {
    qv_pair_table larger = {.capacity = 2 * table->capacity, .count = table->count};
    if (!QV_NEW_NONE(pool, larger.entry, larger.capacity)) return false;

    for (size_t i = 0; i < table->capacity; i++) {
        qv_pair_entry entry = table->entry[i];
        if (entry.first != QV_NONE) *qv_pair_entry_of(&larger, entry.first, entry.second) = entry;
    }
    qv_pool_free(pool, table->entry);
    *table = larger;
    return true;
}

bool qv_pair_table_add(qv_pool *pool, qv_pair_table *table, qv_id first, qv_id second,
                       qv_id value) {
    if (2 * table->count >= table->capacity && !double_pair_table(pool, table)) return false;

    *qv_pair_entry_of(table, first, second) = (qv_pair_entry){first, second, value};
    table->count++;
    return true;
}
