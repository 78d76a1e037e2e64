#include "geometry/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint64_t mix(uint64_t hash, double coordinate) {
    uint64_t bits = 0;
    if (coordinate != 0) memcpy(&bits, &coordinate, sizeof bits); /* both zeros are one key */
    hash = (hash ^ bits ^ bits >> 32) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

/* The key's entry, or the free one where it belongs. */
static qvf_entry *entry_for(const qvf_table *table, qv_point key) {
    size_t mask = table->capacity - 1, at = (size_t)mix(mix(0, key.x), key.y) & mask;
    while (!isnan(table->entries[at].key.x) && !qvf_same(table->entries[at].key, key))
        at = (at + 1) & mask;
    return &table->entries[at];
}

static bool grow(qvf_table *table) {
    qvf_table larger = {NULL, table->count, table->capacity ? 2 * table->capacity : 64};
    larger.entries = calloc(larger.capacity, sizeof *larger.entries);
    if (!larger.entries) return false;
    for (size_t i = 0; i < larger.capacity; i++) larger.entries[i].key.x = NAN;
    for (size_t i = 0; i < table->capacity; i++)
        if (!isnan(table->entries[i].key.x))
            *entry_for(&larger, table->entries[i].key) = table->entries[i];
    free(table->entries);
    *table = larger;
    return true;
}

bool qvf_table_add(qvf_table *table, qv_point key, qv_point value) {
    if (4 * table->count >= 3 * table->capacity && !grow(table)) return false;
    qvf_entry *entry = entry_for(table, key);
    if (isnan(entry->key.x)) {
        *entry = (qvf_entry){key, value};
        table->count++;
    }
    return true;
}

const qv_point *qvf_table_find(const qvf_table *table, qv_point key) {
    if (!table->count) return NULL;
    const qvf_entry *entry = entry_for(table, key);
    return isnan(entry->key.x) ? NULL : &entry->value;
}
