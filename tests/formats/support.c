#include "support.h"

#include <dirent.h>
#include <geodesic.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char scratch[] = "scratch-XXXXXX";

int enter_scratch(void **state) {
    (void)state;
    return mkdtemp(scratch) ? chdir(scratch) : -1;
}

int leave_scratch(void **state) {
    (void)state;
    DIR *folder = opendir(".");
    if (!folder) return -1;
    for (struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (entry->d_name[0] != '.') unlink(entry->d_name);
    closedir(folder);
    return chdir("..") == 0 ? rmdir(scratch) : -1;
}

FILE *open_file(const char *name, const char *mode) {
    FILE *file = fopen(name, mode);
    if (file) return file;
    perror(name);
    abort();
}

const char *save_bytes(const char *name, const void *bytes, size_t length) {
    FILE *file = open_file(name, "wb");
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
    return name;
}

const char *save(const char *name, const char *text) {
    return save_bytes(name, text, strlen(text));
}

qv_map *map_of(const qv_plan *plan, qv_layer layer) {
    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, layer, &count);
    qv_map *map = NULL;
    qv_error error;
    if (qv_map_create(rings, count, NULL, &map, &error) != QV_OK) fail_msg("%s", error.message);
    return map;
}

double area_of(const qv_plan *plan, qv_layer layer) {
    qv_map *map = map_of(plan, layer);
    double area = qv_map_area(map);
    qv_map_destroy(map);
    return area;
}

bool is_free(const qv_plan *plan, qv_point point) {
    qv_map *map = map_of(plan, QV_LAYER_WALK);
    bool inside = qv_contains(map, qv_plan_project(plan, point));
    qv_map_destroy(map);
    return inside;
}

/* Returns the length in the plane. */
static double find_walk(const qv_plan *plan, qv_point from, qv_point to, qv_point *points,
                        size_t *count) {
    qv_map *map = map_of(plan, QV_LAYER_WALK);
    qv_source *source = NULL;
    qv_workspace *work = NULL;
    assert_int_equal(qv_source_create(map, qv_plan_project(plan, from), NULL, &source, NULL),
                     QV_OK);
    assert_int_equal(qv_workspace_create(NULL, &work), QV_OK);

    qv_walk walk;
    qv_status status = qv_path(source, work, qv_plan_project(plan, to), &walk);
    assert_true(status == QV_OK || status == QV_UNREACHABLE);
    if (points) *count = status == QV_OK ? qv_walk_points(source, &walk, points, *count) : 0;

    qv_workspace_destroy(work);
    qv_source_destroy(source);
    qv_map_destroy(map);
    return status == QV_OK ? walk.length : INFINITY;
}

double path_length(const qv_plan *plan, qv_point from, qv_point to) {
    return find_walk(plan, from, to, NULL, NULL);
}

size_t walk_points(const qv_plan *plan, qv_point from, qv_point to, qv_point *points,
                   size_t capacity) {
    size_t count = capacity;
    find_walk(plan, from, to, points, &count);
    assert_true(count <= capacity);
    return count;
}

double ground_length(const qv_plan *plan, qv_point from, qv_point to) {
    static qv_point points[4096];
    size_t count = walk_points(plan, from, to, points, COUNT(points));
    return count ? qv_plan_length(plan, points, count) : INFINITY;
}

double geodesic_length(qv_point from, qv_point to) {
    struct geod_geodesic earth;
    double length;
    geod_init(&earth, 6378137, 1 / 298.257223563);
    geod_inverse(&earth, from.y, from.x, to.y, to.x, &length, NULL, NULL);
    return length;
}

static void list_feature(char *list, size_t capacity, const qv_feature *feature) {
    append(list, capacity, "%s %.9g,%.9g", feature->id ? feature->id : "-", feature->point.x,
           feature->point.y);
    for (size_t i = 0; i < feature->property_count; i++) {
        const qv_property *property = &feature->properties[i];
        append(list, capacity, property->is_text ? " %s='%s'" : " %s=%s", property->name,
               property->value ? property->value : "null");
    }
    append(list, capacity, "\n");
}

const char *list_features(const char *path, const qv_plan *plan) {
    static char list[1 << 14];
    list[0] = '\0';
    FILE *file = open_file(path, "rb");
    qv_text *text = NULL;
    qv_features *features = NULL;
    assert_int_equal(qv_text_create(file, path, &text, NULL), QV_OK);
    assert_true(qv_text_has_features(text));
    assert_int_equal(qv_features_create(text, plan, &features), QV_OK);

    qv_fault fault = {QV_OK, ""};
    const qv_feature *feature;
    while (qv_features_next(features, &feature, &fault) == QV_OK && feature)
        list_feature(list, sizeof list, feature);
    for (size_t i = 0; qv_features_note(features, i, NULL); i++)
        APPEND(list, "%s\n", qv_features_note(features, i, NULL));
    APPEND(list, "%s", fault.message);

    qv_features_destroy(features);
    qv_text_destroy(text);
    assert_int_equal(fclose(file), 0);
    return list;
}

qv_plan *read_file(const char *path, const qv_plan_options *options) {
    qv_plan *plan = NULL;
    qv_fault fault;
    if (qv_plan_read(path, options, &plan, &fault) != QV_OK) fail_msg("%s", fault.message);
    assert_true(area_of(plan, QV_LAYER_WALK) > 0);
    return plan;
}

qv_plan *read_text(const char *text, const qv_plan_options *options) {
    return read_file(save("map", text), options);
}

void assert_file_refused(const char *path, const qv_plan_options *options, qv_status status,
                         const char *words) {
    qv_plan *plan = NULL;
    qv_fault fault = {QV_OK, "no fault"};
    qv_status got = qv_plan_read(path, options, &plan, &fault);
    assert_has(fault.message, words);
    assert_int_equal(got, status);
    assert_int_equal(fault.status, status);
    assert_null(plan);
}

void assert_refused(const char *text, const qv_plan_options *options, const char *words) {
    assert_file_refused(save("map", text), options, QV_BAD_MAP, words);
}

void assert_reads(const char *text, const qv_plan_options *options, double area, const char *note) {
    qv_plan *plan = read_text(text, options);
    const char *first = qv_plan_note(plan, 0, NULL);
    if (note ? !has_note(plan, note) : first != NULL)
        fail_msg("the first note on %s is: %s", text, first ? first : "none");
    assert_near(area_of(plan, QV_LAYER_MAP), area, 1e-9);
    qv_plan_destroy(plan);
}

void assert_near(double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance)) fail_msg("%.17g is not %.17g", value, expected);
}

void assert_has(const char *text, const char *words) {
    if (!strstr(text, words)) fail_msg("\"%s\" lacks \"%s\"", text, words);
}

bool has_note(const qv_plan *plan, const char *words) {
    for (size_t i = 0; qv_plan_note(plan, i, NULL); i++)
        if (strstr(qv_plan_note(plan, i, NULL), words)) return true;
    return false;
}

uint64_t random_bits(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    uint64_t bits = (*seed ^ *seed >> 32) * 0xD6E8FEB86659FD93U;
    return bits ^ bits >> 32;
}

int random_below(uint64_t *seed, int limit) {
    return (int)(random_bits(seed) % (uint64_t)limit);
}

double random_share(uint64_t *seed) {
    return ldexp((double)(random_bits(seed) >> 11), -53);
}

void append(char *text, size_t capacity, const char *format, ...) {
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    int added = vsnprintf(text + used, capacity - used, format, arguments);
    va_end(arguments);
    assert_in_range(added, 0, capacity - used - 1);
}
