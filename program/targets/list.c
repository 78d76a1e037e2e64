#include "targets/list.h"

#include "options/options.h"

#include <inttypes.h>
#include <stdlib.h>

static qv_point within_limits(qv_point at) {
    return fabs(at.x) <= QV_COORDINATE_MAX && fabs(at.y) <= QV_COORDINATE_MAX ? at : NOWHERE;
}

static target *append(target_list *list, qv_point at, qv_point given) {
    if (list->count == list->capacity)
        list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof(target));
    target *added = &list->items[list->count++];
    *added = (target){within_limits(at), given, NO_TEXT, list->ring_count, 0};
    return added;
}

static void append_rings(target_list *list, target *owner, const qv_ring *rings, size_t count) {
    owner->ring_count = count;
    list->rings =
        reserve(list->rings, &list->ring_capacity, list->ring_count + count, sizeof(qv_ring));
    for (size_t r = 0; r < count; r++) {
        list->rings[list->ring_count++] = rings[r];
        list->points = reserve(list->points, &list->point_capacity,
                               list->point_count + rings[r].count, sizeof(qv_point));
        memcpy(list->points + list->point_count, rings[r].points,
               rings[r].count * sizeof(qv_point));
        list->point_count += rings[r].count;
    }
}

static bool project(const qv_plan *plan, qv_point given, qv_point *at, fault *why) {
    *at = qv_plan_project(plan, given);
    if (isnan(at->x) && !could_be_lonlat(given))
        return fail_with(why,
                         "%.10g,%.10g is not a longitude and a latitude, which the map is in; give "
                         "them in that order, or use --planar if the map is not in degrees",
                         given.x, given.y);
    return true;
}

bool target_list_add_point(target_list *list, const qv_plan *plan, qv_point given, fault *why) {
    qv_point at;
    if (!project(plan, given, &at, why)) return false;
    append(list, at, given);
    return true;
}

bool target_list_add_start(target_list *list, const qv_plan *plan, qv_point given, fault *why) {
    qv_point at;
    if (!project(plan, given, &at, why)) return false;
    target_list_set_start(list, (row_start){.at = within_limits(at), .given = given});
    return true;
}

void target_list_set_start(target_list *list, row_start start) {
    list->starts = reserve(list->starts, &list->start_capacity, list->count, sizeof start);
    list->starts[list->count - 1] = start;
}

void target_list_set_sensor(target_list *list, qv_sensor sensor) {
    list->sensors = reserve(list->sensors, &list->sensor_capacity, list->count, sizeof sensor);
    list->sensors[list->count - 1] = sensor;
}

bool target_list_add_rings(target_list *list, bool shapes, const qv_ring *rings, size_t count,
                           qv_point first, fault *why) {
    if (count == 0 || rings[0].count == 0)
        append(list, NOWHERE, NOWHERE);
    else if (count == 1 && rings[0].count == 1)
        append(list, rings[0].points[0], first);
    else if (shapes)
        append_rings(list, append(list, rings[0].points[0], NOWHERE), rings, count);
    else
        return fail_with(why, "the %s is not one point; lines and areas are for %s",
                         list->holds_sources ? "source" : "target",
                         list->holds_sources ? "path, farthest and field --query path"
                                             : "'quickvis reach'");
    return true;
}

bool target_list_add_wkt(target_list *list, const qv_plan *plan, bool shapes, const char *text,
                         size_t length, fault *why) {
    const qv_ring *rings = NULL;
    size_t count = 0;
    qv_fault cause;
    if (!list->shape && qv_shape_create(plan, &list->shape) != QV_OK) out_of_memory();
    if (qv_shape_parse(list->shape, text, length, &rings, &count, &cause) != QV_OK)
        return fail_with(why, "in the WKT, %s",
                         cause.message); /* its columns are not the table's */
    return target_list_add_rings(list, shapes, rings, count, qv_shape_point(list->shape), why);
}

size_t target_list_add_text(target_list *list, const char *string) {
    size_t start = list->text.length;
    put_bytes(&list->text, string, strlen(string) + 1);
    return start;
}

kept_cell *target_list_add_kept(target_list *list, size_t columns) {
    list->kept =
        reserve(list->kept, &list->kept_capacity, list->kept_count + columns, sizeof(kept_cell));
    kept_cell *added = list->kept + list->kept_count;
    for (size_t i = 0; i < columns; i++) added[i] = (kept_cell){.value = NO_TEXT};
    list->kept_count += columns;
    return added;
}

void target_list_finish(target_list *list) {
    size_t first = 0;
    for (size_t r = 0; r < list->ring_count; r++) {
        list->rings[r].points = list->points + first;
        first += list->rings[r].count;
    }
}

void target_list_add_blank(target_list *list) {
    list->first_number = 1;
    append(list, NOWHERE, NOWHERE);
}

bool target_list_parse_one(target_list *list, const qv_plan *plan, bool shapes, const char *option,
                           const char *text) {
    qv_point point;
    fault why;
    list->first_number = 1;
    bool read = point_parse(text, &point)
                    ? target_list_add_point(list, plan, point, &why)
                    : target_list_add_wkt(list, plan, shapes, text, strlen(text), &why);
    target_list_finish(list);
    return read || fail("%s: %s", option, why.message);
}

const char *target_name(const target_list *list, size_t index, char room[QV_NUMBER_SIZE]) {
    if (target_id(list, index)) return target_id(list, index);
    snprintf(room, QV_NUMBER_SIZE, "%" PRIu64, list->first_number + index);
    return room;
}

static void append_kept(target_list *to, const target_list *from, size_t index) {
    size_t columns = from->kept_count / from->count;
    kept_cell *copies = target_list_add_kept(to, columns);
    for (size_t i = 0; i < columns; i++) {
        kept_cell original = from->kept[index * columns + i];
        const char *value = target_list_text(from, original.value);
        if (value) copies[i] = (kept_cell){target_list_add_text(to, value), original.is_json};
    }
}

void target_list_append(target_list *to, const target_list *from, size_t index) {
    const target *original = &from->items[index];
    target *copy = append(to, original->at, original->given);
    if (original->ring_count > 0)
        append_rings(to, copy, from->rings + original->first_ring, original->ring_count);

    const char *id = target_id(from, index);
    if (id) copy->id = target_list_add_text(to, id);
    if (from->starts) target_list_set_start(to, from->starts[index]);
    if (from->sensors) target_list_set_sensor(to, from->sensors[index]);
    if (from->kept_count > 0) append_kept(to, from, index);
}

void target_list_append_named(target_list *to, const target_list *from, size_t index) {
    char room[QV_NUMBER_SIZE];
    target_list_append(to, from, index);
    if (!target_id(from, index))
        to->items[to->count - 1].id = target_list_add_text(to, target_name(from, index, room));
}

void target_list_copy(target_list *to, const target_list *from, size_t most) {
    if (to->count >= most) return;
    if (to->count == 0) to->first_number = from->first_number;
    for (size_t i = 0; i < from->count && to->count < most; i++) target_list_append(to, from, i);
    target_list_finish(to);
}

void target_list_bound(const target_list *list, box *around) {
    for (size_t i = 0; i < list->count; i++) box_widen(around, list->items[i].at);
    for (size_t i = 0; i < list->point_count; i++) box_widen(around, list->points[i]);
    for (size_t i = 0; list->starts && i < list->count; i++) box_widen(around, list->starts[i].at);
}

double target_list_extent(const target_list *list) {
    double extent = 0;
    for (size_t i = 0; list->sensors && i < list->count; i++)
        extent = fmax(extent, sensor_extent(&list->sensors[i]));
    return extent;
}

void target_list_clear(target_list *list) {
    list->count = list->ring_count = list->point_count = list->row_count = 0;
    list->kept_count = list->text.length = list->unparsed.length = 0;
    list->stop.message[0] = '\0';
}

void target_list_free(target_list *list) {
    free(list->items);
    free(list->rings);
    free(list->points);
    free(list->rows);
    free(list->starts);
    free(list->sensors);
    free(list->kept);
    buffer_free(&list->text);
    buffer_free(&list->unparsed);
    qv_shape_destroy(list->shape);
    qv_converter_destroy(list->converter);
    *list = (target_list){0};
}
