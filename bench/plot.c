/* The growth plot, as SVG: one panel for each family, time against vertices, both logarithmic. */
#include "bench.h"

#include <math.h>

enum {
    PANEL = 200,
    HEIGHT = 260,
    GAP = 36,
    LEFT = 64,
    TOP = 64
};

/* In powers of ten. */
typedef struct axes {
    int x_low, x_high, y_low, y_high;
} axes;

/* The series are the engines, then `path`, then the peer. */
static int series_count(void) {
    return engine_count() + 2;
}

static double microseconds(const row *r, int series) {
    int extra = series - engine_count();
    return 1e6 * (extra < 0 ? r->engine[series].query_seconds
                  : extra   ? r->peer.query_seconds
                            : r->path_seconds);
}

static const char *colour(int series) {
    static const char *const of_engine[] = {"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9"};
    int extra = series - engine_count();
    return extra < 0 ? of_engine[(size_t)series % COUNT_OF(of_engine)]
           : extra   ? "#d55e00"
                     : "#666666";
}

static axes fit_axes(const row *rows, size_t sizes) {
    double low = 1, high = 10;
    for (const row *r = rows; r < rows + FAMILY_COUNT * sizes; r++) {
        for (int series = 0; series < series_count(); series++) {
            low = fmin(low, microseconds(r, series));
            high = fmax(high, microseconds(r, series));
        }
    }
    return (axes){3, sizes > 1 ? 2 + (int)sizes : 4, (int)floor(log10(low)),
                  (int)ceil(log10(high))};
}

static double x_of(axes a, double power) {
    return PANEL * (power - a.x_low) / (a.x_high - a.x_low);
}

static double y_of(axes a, double power) {
    return HEIGHT * (a.y_high - power) / (a.y_high - a.y_low);
}

static void write_grid(FILE *file, axes a, bool labelled) {
    for (int power = a.y_low; power <= a.y_high; power++) {
        (void)fprintf(file, "<path d='M0 %.1fh%d' stroke='#ddd'/>\n", y_of(a, power), PANEL);
        if (labelled)
            (void)fprintf(file, "<text x='-6' y='%.1f' text-anchor='end'>%g</text>\n",
                          y_of(a, power) + 4, pow(10, power));
    }
    for (int power = a.x_low; power <= a.x_high; power++)
        (void)fprintf(file,
                      "<path d='M%.1f 0v%d' stroke='#ddd'/>"
                      "<text x='%.1f' y='%d' text-anchor='middle'>%g%c</text>\n",
                      x_of(a, power), HEIGHT, x_of(a, power), HEIGHT + 16,
                      pow(10, power - (power < 6 ? 3 : 6)), power < 6 ? 'k' : 'M');
}

static void write_series(FILE *file, axes a, const row *rows, size_t sizes, int series) {
    qv_point last = {NAN, NAN};
    (void)fprintf(file, "<g stroke='%s' fill='%s' stroke-width='2'>", colour(series),
                  colour(series));
    for (const row *r = rows; r < rows + sizes; r++) {
        qv_point p = {x_of(a, log10((double)r->vertices)), y_of(a, log10(microseconds(r, series)))};
        if (isnan(p.y)) continue;
        (void)fprintf(file, "<circle cx='%.1f' cy='%.1f' r='2'/>", p.x, p.y);
        if (!isnan(last.y))
            (void)fprintf(file, "<path d='M%.1f %.1fL%.1f %.1f'/>", last.x, last.y, p.x, p.y);
        last = p;
    }
    (void)fputs("</g>\n", file);
}

static void write_legend(FILE *file, const row *first) {
    for (int series = 0; series < series_count(); series++) {
        int extra = series - engine_count(), x = LEFT + 150 * series;
        if (extra > 0 && isnan(microseconds(first, series))) continue;
        (void)fprintf(file,
                      "<path d='M%d 20h20' stroke='%s' stroke-width='3'/>"
                      "<text x='%d' y='24'>%s%s</text>\n",
                      x, colour(series), x + 26, extra < 0 ? "see, " : "",
                      extra < 0 ? qv_engine_name((qv_engine)series)
                      : extra   ? "CGAL, visibility polygon"
                                : "path");
    }
}

void write_plot(FILE *file, const row *rows, size_t sizes) {
    axes a = fit_axes(rows, sizes);
    int width = LEFT + FAMILY_COUNT * (PANEL + GAP), height = TOP + HEIGHT + 44;
    (void)fprintf(
        file,
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' "
        "font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n"
        "<text transform='translate(14 %d) rotate(-90)' text-anchor='middle'>microseconds a "
        "query</text>\n"
        "<text x='%d' y='%d' text-anchor='middle'>vertices</text>\n",
        width, height, TOP + HEIGHT / 2, (width + LEFT - GAP) / 2, height - 8);
    write_legend(file, rows);
    for (int kind = 0; kind < FAMILY_COUNT; kind++, rows += sizes) {
        (void)fprintf(
            file, "<g transform='translate(%d %d)'>\n<text y='-10' font-weight='bold'>%s</text>\n",
            LEFT + kind * (PANEL + GAP), TOP, rows->name);
        write_grid(file, a, kind == 0);
        for (int series = series_count(); series--;) write_series(file, a, rows, sizes, series);
        (void)fputs("</g>\n", file);
    }
    (void)fputs("</svg>\n", file);
}
