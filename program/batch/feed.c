#include "batch/feed.h"

#include "batch/chunk_size.h"

static uint64_t all_rows(const row_feed *feed) {
    return (uint64_t)feed->run->sources.count * feed->targets->count;
}

/* Where each source has an index, the thread that builds it answers all its rows and no others,
 * unless they are too many for one list. */
static uint64_t rows_to_take(const row_feed *feed, size_t most) {
    uint64_t left = all_rows(feed) - feed->taken;
    if (feed->run->method == METHOD_EACH_SOURCE) {
        left = feed->targets->count - feed->taken % feed->targets->count;
        most = CHUNK_MAX;
    }

    /* Each row has a copy of its target. */
    const target_list *targets = feed->targets;
    size_t bytes = targets->text.length + targets->point_count * sizeof(qv_point) +
                   targets->kept_count * sizeof(kept_cell);
    uint64_t fitting = 1 + (uint64_t)LIST_BYTES_MAX * targets->count / (bytes + 1);
    if (left > fitting) left = fitting;
    return left < most ? left : most;
}

bool feed_take(row_feed *feed, target_list *list, size_t most) {
    if (feed->reader) return targets_take(feed->reader, list, most);

    target_list_clear(list);
    if (feed->taken == all_rows(feed)) return false;
    list->first_number = feed->taken + 1;
    list->row_count = (size_t)rows_to_take(feed, most);
    feed->taken += list->row_count;
    return true;
}

static void add_row(const row_feed *feed, uint64_t row, target_list *list) {
    const target_list *targets = feed->targets;
    size_t source = (size_t)(row / targets->count), index = (size_t)(row % targets->count);
    const target *from = &feed->run->sources.items[source];
    target_list_append_named(list, targets, index);
    target_list_set_start(list, (row_start){from->at, from->given, source, index});
}

void feed_fill(const row_feed *feed, target_list *list) {
    if (feed->reader) {
        targets_parse(feed->reader, list);
        return;
    }

    for (size_t i = 0; i < list->row_count; i++) add_row(feed, list->first_number - 1 + i, list);
    target_list_finish(list);
}

double feed_progress(const row_feed *feed) {
    if (feed->reader) return targets_progress(feed->reader);
    return feed->taken > 0 ? (double)feed->taken / (double)all_rows(feed) : 0;
}
