/* Reading and writing numbers, against the C library's strtod. */
#include "fuzz.h"

#include <math.h>
#include <quickvis_formats.h>

static void check_writing(double value) {
    if (!isfinite(value)) return;
    char text[QV_NUMBER_SIZE];
    double again;
    size_t length = qv_number_format(value, text);
    insist(length == strlen(text) && strtod(text, NULL) == value);
    insist(qv_number_parse(text, length, '.', &again) == length && again == value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    double value;
    size_t used = qv_number_parse((const char *)data, size, '.', &value);
    insist(used <= size);
    char *text = strndup((const char *)data, used), *end;
    insist(text);
    double wanted = strtod(text, &end);
    /* strtod stops early at a typographic sign or space. */
    if (used && end == text + used) insist(value == wanted);
    if (used) insist(isfinite(value));
    if (used) check_writing(value);
    free(text);
    if (size < sizeof value) return 0;
    memcpy(&value, data, sizeof value);
    check_writing(value);
    return 0;
}
