/* The program's reader of target tables. The rows must not depend on how many are taken at a time.
 * The first byte chooses the options. */
#include "fuzz.h"

#include "targets/reader.h"

enum {
    SHAPES = 1,
    KEEP_COLUMNS = 2,
    OWN_IDS = 4
};

static const qv_plan *planar_plan(void) {
    static const char map[] = "POLYGON((0 0,9 0,0 9,0 0))";
    static qv_plan *plan;
    files_serve((const uint8_t *)map, strlen(map));
    if (!plan) insist(qv_plan_read("first", NULL, &plan, NULL) == QV_OK);
    return plan;
}

static uint64_t mixed(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) hash = hash * 1000003 + ((const uint8_t *)bytes)[i];
    return hash;
}

static uint64_t mixed_text(uint64_t hash, const char *text) {
    return text ? mixed(hash, text, strlen(text)) : hash;
}

static uint64_t mixed_target(uint64_t hash, const target_list *list, size_t index, size_t columns) {
    const target *item = &list->items[index];
    insist(!item->ring_count || item->first_ring + item->ring_count <= list->ring_count);
    hash = mixed_text(mixed(hash, &item->at, sizeof item->at), target_id(list, index));
    for (size_t i = 0; i < columns; i++)
        hash = mixed_text(hash, target_list_text(list, list->kept[index * columns + i].value));
    return hash;
}

/* A hash of the targets up to the first fault, and of that fault. */
static uint64_t read_all(reader_options wanted, size_t at_a_time) {
    target_reader *reader = targets_open("first", wanted);
    target_list list = {0};
    uint64_t hash = 0;
    while (reader && !list.stop.message[0] && targets_take(reader, &list, at_a_time)) {
        targets_parse(reader, &list);
        size_t columns = targets_kept_columns(reader)->count;
        insist(list.kept_count == list.count * columns);
        for (size_t i = 0; i < list.count; i++) hash = mixed_target(hash, &list, i, columns);
        hash = mixed_text(hash, list.stop.message);
    }

    target_list_free(&list);
    targets_close(reader);
    return hash;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size) return 0;
    reader_options wanted = {.plan = planar_plan(),
                             .shapes = data[0] & SHAPES,
                             .keep_columns = data[0] & KEEP_COLUMNS,
                             .id_column = data[0] & OWN_IDS ? "name" : NULL};
    files_serve(data + 1, size - 1);
    uint64_t singly = read_all(wanted, 1), together = read_all(wanted, 1000);
    files_stop();
    insist(singly == together);
    return 0;
}
