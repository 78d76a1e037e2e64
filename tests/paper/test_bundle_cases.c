/* Worked bundles: a map kept here, and the table that QUICKVIS_BUNDLE_CASES names, if it is set.
 *
 * The table has a header and then, between tabs: a name, a WKT polygon, the source's x and y, the
 * target's x and y, and a remark. The remark gives "distance D", and may give the left pass's
 * order as "f=1,3,2" and its outcome as "final bundles {1},{{2},{3}}". */
#include "support/stars.h"

/* Mixed bundles (lem:140) turn up on one random map in thousands. The audit finds by its own scan
 * which paths the step must lose and which it must keep. */
TEST(a_mixed_bundle_loses_the_paths_that_cross_and_keeps_the_rest) {
    const char *rings = "O 0,134 57,11 206,1 228,169 180,244 67,250 H 17,100 81,139 12,112 "
                        "H 53,91 61,78 105,64 90,79 70,89 H 100,174 53,143 86,160";
    qv_point target = {124, 202};
    census seen = {0};
    /* The mirror image gives the same step to the other pass. */
    for (int flip = 1; flip >= -1; flip -= 2) {
        drawing d = drawing_parse(rings);
        for (size_t i = 0; i < d.point_count; i++) d.points[i].x *= flip;
        trial t = trial_open(d, AT(62 * flip, 134));
        star_query q;
        require(&t.s, gather_windows(&t, AT(target.x * flip, target.y), false, &q));
        solve_audited(&t, &q, &seen);
        verdict wanted = solver_see(trial_solver(&t), q.query.target, INFINITY);
        require_near(&t.s, q.query.best.length, wanted.length, t.s.tolerance);
        trial_close(&t);
    }
    assert_int_equal(seen.mixed, 2);
}

static drawing parse_polygon(const char *text) {
    drawing d = {0};
    const char *ring = strchr(text, '(');
    while (ring && (ring = strchr(ring + 1, '('))) {
        draw_ring(&d, d.ring_count ? QV_RING_HOLE : QV_RING_OUTER);
        char *end;
        do {
            double x = strtod(ring + 1, &end), y = strtod(end, &end);
            draw_point(&d, x, y);
            ring = end;
        } while (*end == ',');
    }
    return d;
}

/* Copies what follows a label, for as long as it is made of those characters. */
static bool read_after(const char *text, const char *label, const char *characters,
                       char value[NOTATION_MAX]) {
    const char *start = strstr(text, label);
    if (!start) return false;
    start += strlen(label);
    (void)snprintf(value, NOTATION_MAX, "%.*s", (int)strspn(start, characters), start);
    return true;
}

static void check_row(char *row) {
    enum {
        NAME,
        POLYGON,
        FROM_X,
        FROM_Y,
        TO_X,
        TO_Y,
        REMARK,
        COLUMNS
    };
    char *cell[COLUMNS], wanted[NOTATION_MAX];
    for (int i = 0; i < COLUMNS; i++) {
        cell[i] = row;
        row += strcspn(row, "\t");
        if (*row) *row++ = 0;
    }
    qv_point from = {strtod(cell[FROM_X], NULL), strtod(cell[FROM_Y], NULL)};
    qv_point target = {strtod(cell[TO_X], NULL), strtod(cell[TO_Y], NULL)};
    trial t = trial_open(parse_polygon(cell[POLYGON]), from);
    star_query q;
    census seen = {0};
    require(&t.s, gather_windows(&t, target, false, &q));
    solve_audited(&t, &q, &seen);
    require(&t.s, read_after(cell[REMARK], "distance ", "0123456789.", wanted));
    require_near(&t.s, q.query.best.length, strtod(wanted, NULL), t.s.tolerance);
    expect_see(&t.s, target, INFINITY, LENGTH(strtod(wanted, NULL)));
    if (read_after(cell[REMARK], " f=", "0123456789,", wanted))
        assert_string_equal(q.left.order, wanted);
    if (read_after(cell[REMARK], "final bundles ", "0123456789,{}", wanted))
        assert_string_equal(q.left.bundles, wanted);
    trial_close(&t);
}

TEST(the_tabled_cases_have_their_distances_and_final_bundles) {
    const char *path = getenv("QUICKVIS_BUNDLE_CASES");
    if (!path) {
        skip();
        return;
    }
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    char row[4096];
    int rows = 0;
    while (fgets(row, sizeof row, file))
        if (rows++) check_row(row);
    (void)fclose(file);
    assert_true(rows > 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mixed_bundle_loses_the_paths_that_cross_and_keeps_the_rest),
        cmocka_unit_test(the_tabled_cases_have_their_distances_and_final_bundles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
