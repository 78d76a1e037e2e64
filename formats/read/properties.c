#include "read/properties.h"

#include <stdlib.h>
#include <string.h>

#include "base/cursor.h"
#include "base/text.h"

void qvf_clear_properties(qvf_properties *properties) {
    properties->list.count = properties->text.count = 0;
}

void qvf_free_properties(qvf_properties *properties) {
    free(properties->list.items);
    free(properties->text.items);
}

static bool add_text(qvf_properties *properties, const char *text) {
    return qvf_append_as_utf8(&properties->text, text) && QV_PUSH(properties->text, '\0');
}

bool qvf_add_property(qvf_properties *properties, const char *name, const char *value,
                      bool is_text) {
    qv_property property = {"", value ? "" : NULL, is_text};
    return add_text(properties, name) && (!value || add_text(properties, value)) &&
           QV_PUSH(properties->list, property);
}

void qvf_finish_properties(qvf_properties *properties) {
    const char *next = properties->text.items;
    for (size_t i = 0; i < properties->list.count; i++) {
        qv_property *property = &properties->list.items[i];
        property->name = next;
        next += strlen(next) + 1;
        if (!property->value) continue;
        property->value = next;
        next += strlen(next) + 1;
    }
}

const char *qvf_find_property(const qvf_properties *properties, const char *name) {
    const char *found = NULL;
    for (size_t i = 0; i < properties->list.count; i++) {
        const qv_property *property = &properties->list.items[i];
        if (strcmp(property->name, name) == 0) return property->value;
        if (!found && qvf_is_word(property->name, name)) found = property->value;
    }
    return found;
}
