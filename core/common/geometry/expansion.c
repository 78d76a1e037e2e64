#include "common/geometry/expansion.h"

#include "common/base/invariant.h"

/* The value is carried up through the terms, and leaves behind what each addition loses. */
static void expansion_add(qv_expansion *sum, double value) {
    if (value == 0) return;

    size_t kept = 0;
    for (size_t i = 0; i < sum->count; i++) {
        double carried = value + sum->term[i];
        double lost = qv_sum_error(value, sum->term[i], carried);
        if (lost != 0) sum->term[kept++] = lost;
        value = carried;
    }

    QV_ASSERT(kept < QV_MOST_EXPANSION_TERMS);
    if (value != 0) sum->term[kept++] = value;
    sum->count = kept;
}

void qv_expansion_add_product(qv_expansion *sum, double a, double b) {
    if (a == 0 || b == 0) return;

    double product = a * b;
    expansion_add(sum, qv_product_error(a, b, product));
    expansion_add(sum, product);
}

void qv_expansion_add_product_of_differences(qv_expansion *sum, double a, double b, double c,
                                             double d) {
    double first = a - b, first_lost = qv_sum_error(a, -b, first);
    double second = c - d, second_lost = qv_sum_error(c, -d, second);

    qv_expansion_add_product(sum, first_lost, second_lost);
    qv_expansion_add_product(sum, first_lost, second);
    qv_expansion_add_product(sum, first, second_lost);
    qv_expansion_add_product(sum, first, second);
}

double qv_expansion_value(const qv_expansion *sum) {
    double value = 0;
    for (size_t i = 0; i < sum->count; i++) value += sum->term[i];
    return value;
}
