/* Targets from features: GeoJSON, or a format that GDAL reads. */
#include "targets/files.h"

#include <inttypes.h>
#include <strings.h>

void features_start(feature_file *self, const target_file *file) {
    *self = (feature_file){0};
    if (qv_features_create(file->text, file->wanted.plan, &self->features) != QV_OK)
        out_of_memory();
}

void features_stop(feature_file *self) {
    qv_features_destroy(self->features);
    self->features = NULL;
}

/* The property as it is spelled, or else in any letter case; or NULL. */
static const qv_property *property_called(const qv_feature *feature, const char *name) {
    const qv_property *found = NULL;
    for (size_t i = 0; i < feature->property_count; i++) {
        const qv_property *next = &feature->properties[i];
        if (strcmp(next->name, name) == 0) return next;
        if (!found && strcasecmp(next->name, name) == 0) found = next;
    }
    return found;
}

/* The property that the feature's id comes from, or NULL. */
static const qv_property *id_property(const target_file *file, const qv_feature *feature) {
    if (file->wanted.id_column) return property_called(feature, file->wanted.id_column);

    const qv_property *id = property_called(feature, "id");
    bool differs = id && id->value && feature->id && strcmp(id->value, feature->id) != 0;
    return differs ? NULL : id;
}

/* The kept column of a feature's property. Most files keep one order, so it is usually the one
 * after that of the property before. */
static size_t column_of(const name_list *names, const char *name, size_t expected) {
    if (expected < names->count && strcmp(names->items[expected], name) == 0) return expected;
    return names_find_exactly(names, name);
}

static void add_new_names(target_file *file, const qv_feature *feature) {
    const qv_property *id = id_property(file, feature);
    name_list *names = &file->kept_names;
    for (size_t i = 0, expected = 0; i < feature->property_count; i++) {
        const qv_property *next = &feature->properties[i];
        if (next == id || names->count > KEPT_COLUMNS_MAX) continue;

        size_t column = column_of(names, next->name, expected);
        if (column == NO_NAME) names_add(names, next->name, strlen(next->name));
        expected = column == NO_NAME ? names->count : column + 1;
    }
}

/* A fault in the file is left for the second reading, which reports it after the rows before it. */
bool features_name_columns(feature_file *self, target_file *file) {
    const qv_feature *next;
    while (qv_features_next(self->features, &next, NULL) == QV_OK && next) {
        add_new_names(file, next);
        if (file->kept_names.count > KEPT_COLUMNS_MAX)
            return fail("%s has more properties than the limit of %d for --keep-columns",
                        file->name, KEPT_COLUMNS_MAX);
    }
    return true;
}

static void add_id(feature_file *self, const target_file *file, const qv_feature *feature,
                   target_list *list) {
    const char *id = feature->id;
    if (file->wanted.id_column) {
        const qv_property *chosen = id_property(file, feature);
        bool is_own_id = !chosen && id && strcasecmp(file->wanted.id_column, "id") == 0;
        if (chosen || is_own_id) self->has_id_column = true;
        if (!is_own_id && (chosen || !file->wanted.id_is_optional))
            id = chosen && chosen->value ? chosen->value : "";
    }
    if (id) list->items[list->count - 1].id = target_list_add_text(list, id);
}

static void add_kept_cells(const name_list *names, const qv_feature *feature, target_list *list) {
    kept_cell *kept = target_list_add_kept(list, names->count);
    for (size_t i = 0, expected = 0; i < feature->property_count; i++) {
        const qv_property *next = &feature->properties[i];
        size_t column = column_of(names, next->name, expected);
        if (column == NO_NAME) continue;

        expected = column + 1;
        if (next->value)
            kept[column] = (kept_cell){target_list_add_text(list, next->value), !next->is_text};
    }
}

static bool has_property(const void *feature, const char *name) {
    return property_called(feature, name) != NULL;
}

static bool add_fields(const target_file *file, const qv_feature *feature, target_list *list,
                       fault *why) {
    row_fields fields;
    if (!fields_choose(&file->wanted, has_property, feature, &fields, why)) {
        list->count--;
        return false;
    }

    span texts[FIELD_COUNT] = {0};
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const qv_property *found =
            fields.names[i] ? property_called(feature, fields.names[i]) : NULL;
        if (found) texts[i] = span_trim(span_of(found->value ? found->value : ""));
    }
    return fields_add(&file->wanted, &fields, &(dialect){.decimal_points = true}, texts, list, why);
}

static size_t bytes_in(const target_list *list) {
    return list->text.length + list->point_count * sizeof(qv_point) +
           list->kept_count * sizeof(kept_cell);
}

bool features_take(feature_file *self, const target_file *file, target_list *list, size_t most) {
    while (list->count < most && bytes_in(list) < LIST_BYTES_MAX) {
        const qv_feature *next;
        qv_fault cause;
        if (qv_features_next(self->features, &next, &cause) != QV_OK)
            return fail_with(&list->stop, "%s", cause.message);
        if (!next) return false;
        self->count++;

        fault why;
        if (!target_list_add_rings(list, file->wanted.shapes, next->rings, next->count, next->point,
                                   &why) ||
            (wants_fields(&file->wanted) && !add_fields(file, next, list, &why)))
            return fail_with(&list->stop, "%s, %s %" PRIu64 ": %s", file->name,
                             next->line > 0 ? "line" : "feature",
                             next->line > 0 ? (uint64_t)next->line : self->count, why.message);

        add_id(self, file, next, list);
        if (file->kept_names.count > 0) add_kept_cells(&file->kept_names, next, list);
    }
    return true;
}

bool features_conclude(const feature_file *self, const target_file *file) {
    for (size_t i = 0;; i++) {
        qv_note_kind kind;
        const char *text = qv_features_note(self->features, i, &kind);
        if (!text) break;
        note("%s: %s", kind == QV_NOTE_WARNING ? "warning" : "note", text);
    }

    if (!file->wanted.id_column || file->wanted.id_is_optional || self->has_id_column ||
        self->count == 0)
        return true;
    return fail("no feature of %s has a property '%s', which --id names", file->name,
                file->wanted.id_column);
}
