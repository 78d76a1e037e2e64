#include "tables/header.h"

#include "tables/numbers.h"

#include <ctype.h>

enum {
    TITLE_LINES_MAX = 200
};

/* ---- What a name means ----------------------------------------------------------------------- */

typedef enum role {
    ROLE_ID,
    ROLE_X,
    ROLE_Y,
    ROLE_LON,
    ROLE_LAT,
    ROLE_WKT,
    ROLE_NONE,
    ROLE_COUNT
} role;

/* The names that tools make up count only where the plain ones do not suffice, since a table often
 * has those of an earlier export beside its own. */
typedef enum vocabulary {
    PLAIN_NAMES,
    ALL_NAMES
} vocabulary;

static const struct {
    const char *name;
    role meaning;
    vocabulary known_in;
} NAMES[] = {
    {"id", ROLE_ID, PLAIN_NAMES},
    {"x", ROLE_X, PLAIN_NAMES},
    {"y", ROLE_Y, PLAIN_NAMES},
    {"easting", ROLE_X, PLAIN_NAMES},
    {"northing", ROLE_Y, PLAIN_NAMES},
    {"lon", ROLE_LON, PLAIN_NAMES},
    {"long", ROLE_LON, PLAIN_NAMES},
    {"lng", ROLE_LON, PLAIN_NAMES},
    {"longitude", ROLE_LON, PLAIN_NAMES},
    {"lat", ROLE_LAT, PLAIN_NAMES},
    {"latitude", ROLE_LAT, PLAIN_NAMES},
    {"wkt", ROLE_WKT, PLAIN_NAMES},
    {"geometry", ROLE_WKT, PLAIN_NAMES},
    {"geom", ROLE_WKT, PLAIN_NAMES},

    /* QGIS and PostGIS */
    {"xcoord", ROLE_X, ALL_NAMES},
    {"ycoord", ROLE_Y, ALL_NAMES},
    {"wkt_geom", ROLE_WKT, ALL_NAMES},
    {"the_geom", ROLE_WKT, ALL_NAMES},

    /* ArcGIS */
    {"point_x", ROLE_X, ALL_NAMES},
    {"point_y", ROLE_Y, ALL_NAMES},
    {"x_coord", ROLE_X, ALL_NAMES},
    {"y_coord", ROLE_Y, ALL_NAMES},
    {"centroid_x", ROLE_X, ALL_NAMES},
    {"centroid_y", ROLE_Y, ALL_NAMES},
    {"shape@x", ROLE_X, ALL_NAMES},
    {"shape@y", ROLE_Y, ALL_NAMES},
    {"shape@wkt", ROLE_WKT, ALL_NAMES},

    /* Beside from_x and from_y, in a table of pairs */
    {"to_x", ROLE_X, ALL_NAMES},
    {"to_y", ROLE_Y, ALL_NAMES},
    {"to_lon", ROLE_LON, ALL_NAMES},
    {"to_lat", ROLE_LAT, ALL_NAMES},

    /* R's sp */
    {"coords.x1", ROLE_X, ALL_NAMES},
    {"coords.x2", ROLE_Y, ALL_NAMES},
};

/* In any letter case, and with a space for an underscore, as in a field's alias. */
static bool is_spelled(span name, const char *known) {
    if (span_length(name) != strlen(known)) return false;
    for (const char *at = name.start; at < name.end; at++, known++)
        if (tolower((unsigned char)*at) != tolower((unsigned char)*known) &&
            !(*at == ' ' && *known == '_'))
            return false;
    return true;
}

/* A unit may follow the name in brackets: "X (m)". */
static span without_unit(span name) {
    const char *end = name.start;
    while (end < name.end && *end != '(' && *end != '[') end++;
    return span_trim((span){name.start, end});
}

static role role_of(span name, vocabulary known) {
    name = without_unit(name);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (NAMES[i].known_in <= known && is_spelled(name, NAMES[i].name)) return NAMES[i].meaning;
    return ROLE_NONE;
}

/* ---- One line as a header -------------------------------------------------------------------- */

/* The columns that are named for one role. */
typedef struct named_columns {
    size_t count, first, second;
} named_columns;

static span without_hash(span header_row) {
    if (*header_row.start == '#') header_row.start++; /* as NumPy and gnuplot write it */
    return header_row;
}

static void assign_roles(span text, vocabulary known, layout *table, named_columns *named) {
    for (role each = 0; each < ROLE_COUNT; each++)
        named[each] = (named_columns){0, NO_COLUMN, NO_COLUMN};

    span rest = without_hash(text);
    bool names_geometry = false;
    for (bool last = false; !last; table->columns++) {
        cell next = cell_take(&table->style, &rest);
        named_columns *same = &named[role_of(next.text, known)];
        if (same->count == 0) same->first = table->columns;
        if (same->count == 1) same->second = table->columns;
        same->count++;
        if (role_of(next.text, ALL_NAMES) == ROLE_WKT) names_geometry = true;
        last = next.last;
    }

    table->header = (span){text.start, rest.start};
    table->style.bare_geometry = names_geometry;
}

static bool read_header(span text, char delimiter, vocabulary known, preference wanted,
                        header *found) {
    layout table = layout_with(delimiter);
    named_columns named[ROLE_COUNT];
    assign_roles(text, known, &table, named);

    bool planar = named[ROLE_X].count > 0 && named[ROLE_Y].count > 0;
    bool lonlat = named[ROLE_LON].count > 0 && named[ROLE_LAT].count > 0;
    bool repeats;
    if (named[ROLE_WKT].count > 0 && (wanted.shapes || !(planar || lonlat))) {
        table.wkt = named[ROLE_WKT].first;
        repeats = named[ROLE_WKT].count > 1;
    } else if (planar || lonlat) {
        table.names_lonlat = lonlat && (wanted.lonlat || !planar);
        named_columns x = named[table.names_lonlat ? ROLE_LON : ROLE_X];
        named_columns y = named[table.names_lonlat ? ROLE_LAT : ROLE_Y];
        table.x = x.first;
        table.y = y.first;
        table.second_x = x.second;
        table.second_y = y.second;
        repeats = x.count > 2 || y.count > 2;
    } else {
        return false;
    }

    table.id = named[ROLE_ID].first;
    *found = (header){table, repeats || (named[ROLE_ID].count > 1 && !wanted.own_ids)};
    return true;
}

static bool first_row_fits(const layout *table, span data) {
    span row;
    table_row cells;
    fault ignored;
    return row_take(table, &data, &row) && row_split(table, row, &cells, &ignored) &&
           (table->wkt != NO_COLUMN || (is_number(cells.x.text) && is_number(cells.y.text)));
}

/* ---- R's row names --------------------------------------------------------------------------- */

/* R's write.table starts each row with its name, and gives that column no cell in the header:
 *
 *     "x" "y"
 *     "1" 15.5 7.25
 *
 * A row with a decimal comma, or with a delimiter at its end, also has a cell too many. R's quotes
 * tell them apart: it quotes every name, and no number. */

static size_t next_column(size_t column) {
    return column == NO_COLUMN ? NO_COLUMN : column + 1;
}

static layout with_row_names(layout table) {
    table.has_row_names = true;
    table.columns++;
    table.id = table.id == NO_COLUMN ? 0 : table.id + 1;
    table.x = next_column(table.x);
    table.y = next_column(table.y);
    table.wkt = next_column(table.wkt);
    table.second_x = next_column(table.second_x);
    table.second_y = next_column(table.second_y);
    return table;
}

/* What holds of every row at the top. */
typedef struct row_name_signs {
    bool fit;     /* it has a cell more than the header, and the coordinates after the first */
    bool quoted;  /* its first cell is in quotes, as the header's is, and its x is not */
    bool counted; /* its first cell is its number */
    bool whole;   /* its first cell is a whole number */
} row_name_signs;

static row_name_signs look_for_row_names(const layout *shifted, span data) {
    const dialect *style = &shifted->style;
    row_name_signs signs = {first_row_fits(shifted, data),
                            cell_at(style, shifted->header, 0).quoted, true, true};

    span row;
    for (size_t number = 1; signs.fit && row_take(shifted, &data, &row); number++) {
        table_row cells;
        fault ignored;
        if (!row_split(shifted, row, &cells, &ignored)) break; /* cut short, or refused later */

        double value;
        cell first = cell_at(style, row, 0);
        if (count_cells(style, row) != shifted->columns) signs.fit = false;
        if (!first.quoted || cells.x.quoted) signs.quoted = false;
        if (number_read(first.text, &value) != NUMBER_WHOLE) signs.whole = false;
        if (!signs.whole || value != (double)number) signs.counted = false;
    }
    return signs;
}

/* Returns whether the first row of data suits the layout, which may gain row names for that. */
static bool fit_to_rows(layout *table, span data) {
    bool fits = first_row_fits(table, data);
    layout shifted = with_row_names(*table);
    row_name_signs signs = look_for_row_names(&shifted, data);
    if (!signs.fit) return fits;

    /* Where both readings fit, the last column is empty, and the first cell may be a true id. */
    bool may_be_an_id = fits && table->id == 0;
    if (signs.quoted && (!fits || (signs.whole && !may_be_an_id))) {
        *table = shifted;
        return true;
    }
    table->may_have_row_names = fits && signs.counted && (!may_be_an_id || signs.quoted);
    return fits;
}

/* ---- The search ------------------------------------------------------------------------------ */

static bool rows_agree_with_themselves(const layout *table, span data) {
    span row;
    return !row_take(table, &data, &row) || row_agrees_with_itself(table, row);
}

typedef enum finding {
    NO_HEADER,
    UNFIT_HEADER, /* the row under it does not suit it */
    FIT_HEADER
} finding;

/* A title may happen to name the columns too, so a header with data under it is preferred. */
static finding find_header(span top, vocabulary known, preference wanted, header *found) {
    bool any = false;
    for (int line = 0; line < TITLE_LINES_MAX && top.start < top.end; line++) {
        for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
            header next;
            if (!read_header(top, *delimiter, known, wanted, &next)) continue;

            bool fits = fit_to_rows(&next.table, (span){next.table.header.end, top.end});
            if (fits || !any) *found = next;
            if (fits) return FIT_HEADER;
            any = true;
        }
        top.start = line_at(top).end;
    }
    return any ? UNFIT_HEADER : NO_HEADER;
}

bool header_find(span top, preference wanted, header *found) {
    finding plain = find_header(top, PLAIN_NAMES, wanted, found);
    if (plain == NO_HEADER && find_header(top, ALL_NAMES, wanted, found) == NO_HEADER) return false;

    /* Split at its spaces, "Point X (m);Point Y (m)" seems to have plain names. */
    header other;
    if (plain == UNFIT_HEADER && found->table.style.delimiter == ' ' &&
        find_header(top, ALL_NAMES, wanted, &other) == FIT_HEADER)
        *found = other;

    span data = {found->table.header.end, top.end};
    if (!rows_agree_with_themselves(&found->table, data)) found->repeats = true;
    return true;
}

/* ---- The names ------------------------------------------------------------------------------- */

void header_names(const layout *table, name_list *names) {
    if (table->has_row_names) names_add(names, "", 0);

    buffer name = {0};
    span rest = span_length(table->header) > 0 ? without_hash(table->header) : span_of("");
    while (names->count < table->columns) {
        name.length = 0;
        cell_put(&name, cell_take(&table->style, &rest));
        names_add(names, name.bytes, name.length);
    }
    buffer_free(&name);
}

size_t header_column(const name_list *names, const char *wanted, size_t from) {
    for (size_t i = from; i < names->count; i++) {
        span name = span_of(names->items[i]);
        if (is_spelled(name, wanted) || is_spelled(without_unit(name), wanted)) return i;
    }
    return NO_COLUMN;
}

size_t header_row_numbers(const name_list *names) {
    static const char *const NUMBERINGS[] = {"Unnamed: 0", "index", "fid", "objectid", "oid_"};
    if (names->count > 0 && !*names->items[0]) return 0; /* pandas' index, or R's row names */

    for (size_t i = 0; i < COUNT_OF(NUMBERINGS); i++) {
        size_t column = names_find(names, NUMBERINGS[i]);
        if (column != NO_NAME) return column;
    }
    return NO_COLUMN;
}
