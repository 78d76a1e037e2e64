/* The program's reader of target tables. The rows must not depend on how many are taken at a time.
 * The first byte chooses between points and shapes. */
#include "fuzz.h"

#include "targets/targets.h"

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

/* A hash of the targets up to the first fault, and of that fault. */
static uint64_t read_all(const qv_plan *plan, bool shapes, size_t at_a_time) {
    target_reader *reader = targets_open("first", plan, shapes, false);
    target_list list = {0};
    uint64_t hash = 0;
    while (reader && !list.stop.message[0] && targets_take(reader, &list, at_a_time)) {
        targets_parse(reader, &list);
        for (size_t i = 0; i < list.count; i++) {
            const target *item = &list.items[i];
            const char *id = target_id(&list, i);
            insist(!item->ring_count || item->first_ring + item->ring_count <= list.ring_count);
            hash = mixed(mixed(hash, &item->at, sizeof item->at), id, id ? strlen(id) : 0);
        }
        hash = mixed(hash, list.stop.message, strlen(list.stop.message));
    }
    target_list_free(&list);
    targets_close(reader);
    return hash;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size) return 0;
    const qv_plan *plan = planar_plan();
    files_serve(data + 1, size - 1);
    uint64_t singly = read_all(plan, data[0] & 1, 1), together = read_all(plan, data[0] & 1, 1000);
    files_stop();
    insist(singly == together);
    return 0;
}
