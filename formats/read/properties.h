/* The properties of one feature. The arrays are kept from one feature to the next. */
#ifndef QVF_PROPERTIES_H
#define QVF_PROPERTIES_H

#include "base/report.h"

/* Zeroed, there are none. */
typedef struct qvf_properties {
    QV_ARRAY(qv_property) list;
    qvf_string text; /* each name, and each value that is not null, with its NUL */
} qvf_properties;

void qvf_clear_properties(qvf_properties *properties);
void qvf_free_properties(qvf_properties *properties);

/* Copies both as UTF-8. The value is NULL for null. */
bool qvf_add_property(qvf_properties *properties, const char *name, const char *value,
                      bool is_text);

/* Makes the list point into the text, which may move until the last property is added. */
void qvf_finish_properties(qvf_properties *properties);

/* The value of the property with this lower-case name, or else with it in any letter case. */
const char *qvf_find_property(const qvf_properties *properties, const char *name);

#endif
