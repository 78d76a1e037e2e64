#include "builders/shapes/point_table.h"

#include <math.h>
#include <string.h>

static uint64_t mix_coordinate(uint64_t hash, double coordinate) {
    uint64_t bits = 0;
    if (coordinate != 0) memcpy(&bits, &coordinate, sizeof bits); /* both zeros are one key */
    hash = (hash ^ bits ^ bits >> 32) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

/* The key's entry, or the free one where it belongs. */
static qv_point_entry *entry_for(const qv_point_table *table, qv_point key) {
    size_t mask = table->capacity - 1,
           at = (size_t)mix_coordinate(mix_coordinate(0, key.x), key.y) & mask;
    while (!isnan(table->entries[at].key.x) && !qv_same(table->entries[at].key, key))
        at = (at + 1) & mask;
    return &table->entries[at];
}

static bool grow_point_table(qv_point_table *table) {
    qv_point_table larger = {NULL, table->count, table->capacity ? 2 * table->capacity : 64,
                             table->pool};
    larger.entries = qv_take(table->pool, larger.capacity, sizeof *larger.entries);
    if (!larger.entries) return false;
    for (size_t i = 0; i < larger.capacity; i++) larger.entries[i].key.x = NAN;
    for (size_t i = 0; i < table->capacity; i++)
        if (!isnan(table->entries[i].key.x))
            *entry_for(&larger, table->entries[i].key) = table->entries[i];
    qv_give_back(table->pool, table->entries);
    *table = larger;
    return true;
}

bool qv_point_table_add(qv_point_table *table, qv_point key, qv_point value) {
    if (4 * table->count >= 3 * table->capacity && !grow_point_table(table)) return false;
    qv_point_entry *entry = entry_for(table, key);
    if (isnan(entry->key.x)) {
        *entry = (qv_point_entry){key, value};
        table->count++;
    }
    return true;
}

const qv_point *qv_point_table_find(const qv_point_table *table, qv_point key) {
    if (!table->count) return NULL;
    const qv_point_entry *entry = entry_for(table, key);
    return isnan(entry->key.x) ? NULL : &entry->value;
}

void qv_point_table_free(qv_point_table *table) {
    qv_give_back(table->pool, table->entries);
    *table = (qv_point_table){.pool = table->pool};
}
