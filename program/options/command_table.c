/* The commands, with their help and the formats that they write. */
#include "options/command_sets.h"

#include <string.h>

enum {
    RESULTS = BIT(FORMAT_TEXT) | BIT(FORMAT_CSV) | BIT(FORMAT_GEOJSON)
};

const char *const FORMAT_NAMES[FORMAT_COUNT] = {"text", "csv", "geojson", "nav2", "wkt",
                                                "svg",  "png", "asc",     "tif"};

const command_spec COMMANDS[COMMAND_COUNT] = {
    {"see", "MAP --from X,Y (--to X,Y | --targets FILE)",
     "the shortest walk after which a target is in sight",
     "  quickvis see floor.wkt --from 3,3 --to 37,21 --svg walk.svg\n"
     "  quickvis see depot.yaml --from 0,0 --targets gauges.csv --radius 0.3 --range 4\n"
     "  quickvis see level.mesh --from -73.1,-4.8 --targets - --format csv < points.csv\n"
     "  quickvis see level.mesh --sources agents.csv --each --to 12,40 -o crowd.csv\n",
     FORMAT_TEXT, RESULTS, 0},
    {"path", "MAP --from X,Y (--to X,Y | --targets FILE)", "the shortest walk to a target",
     "  quickvis path floor.wkt --from 3,3 --to 37,21\n"
     "  quickvis path lake.geojson --from 6.51,46.21 --targets buoys.csv -o routes.geojson\n"
     "  quickvis path floor.wkt --sources exits.geojson --targets desks.csv -o escapes.csv\n"
     "  quickvis path level.mesh --pairs trips.csv -o lengths.csv\n",
     FORMAT_TEXT, RESULTS, 0},
    {"reach", "MAP --from X,Y (--to WKT | --targets FILE)",
     "the shortest walk to any point of a line or an area",
     "  quickvis reach floor.wkt --from 3,3 --to 'LINESTRING (30 14, 30 24)'\n"
     "  quickvis reach floor.wkt --from 3,3 --targets zones.geojson -o zones.csv\n",
     FORMAT_TEXT, RESULTS, 0},
    {"meet", "MAP --from X,Y --line WKT (--to X,Y | --targets FILE)",
     "where the shortest walk to a target first meets a line",
     "  quickvis meet floor.wkt --from 3,3 --to 37,21 --line 'LINESTRING (28 16.5, 28 19.5)'\n",
     FORMAT_TEXT, RESULTS, 0},
    {"hide", "MAP --from X,Y (--to X,Y | --targets FILE)",
     "the shortest walk to where a watcher does not see the walker",
     "  quickvis hide floor.wkt --from 20,7 --to 26,7 --svg cover.svg\n"
     "  quickvis hide level.mesh --from 4,9 --targets guards.csv --all --facing gaze --within 45\n",
     FORMAT_TEXT, RESULTS, 0},
    {"farthest", "MAP (--from X,Y | --sources FILE)",
     "the point whose shortest walk from the sources is longest",
     "  quickvis farthest floor.wkt --sources exits.csv --svg remote.svg\n"
     "  quickvis farthest floor.wkt --from 'LINESTRING (0 2, 0 4)' --from 39,12\n",
     FORMAT_TEXT, RESULTS, 0},
    {"tour", "MAP --from X,Y --targets FILE",
     "a short walk that sees every target; a heuristic, so a shorter may exist",
     "  quickvis tour floor.wkt --from 3,3 --targets paintings.csv --return --svg tour.svg\n"
     "  quickvis tour depot.yaml --from 0,0 --targets gauges.csv --radius 0.3 --range 4 \\\n"
     "      --facing wall --within 45 --margin 0.1 --format nav2 -o waypoints.yaml\n",
     FORMAT_TEXT, RESULTS | BIT(FORMAT_NAV2), SEE | PATH},
    {"view", "MAP (--at X,Y | --targets FILE)", "the area that is visible from a point",
     "  quickvis view floor.wkt --at 37,21 --svg view.svg\n"
     "  quickvis view floor.wkt --targets cameras.csv --range 8 -o coverage.geojson\n"
     "  quickvis view floor.wkt --targets seats.csv --measures -o isovists.csv\n",
     FORMAT_TEXT, RESULTS, 0},
    {"info", "MAP [--from X,Y]", "a map's size, parts, holes and repairs, and a source's index",
     "  quickvis info floor.wkt\n"
     "  quickvis info floor.wkt --from 3,3 --format csv\n",
     FORMAT_TEXT, BIT(FORMAT_TEXT) | BIT(FORMAT_CSV), 0},
    {"convert", "MAP", "a map's free space, as WKT or GeoJSON",
     "  quickvis convert depot.yaml -o depot.wkt\n"
     "  quickvis convert lake.geojson --minus piers.geojson --radius 20 -o fairway.geojson\n",
     FORMAT_WKT, BIT(FORMAT_WKT) | BIT(FORMAT_GEOJSON), 0},
    {"draw", "MAP [--from X,Y] [--to X,Y] [--layers A,B]",
     "a picture of a map and the structures built on it",
     "  quickvis draw floor.wkt -o floor.svg\n"
     "  quickvis draw floor.wkt --from 3,3 --to 37,21 --layers triangles,view,walk -o how.svg\n",
     FORMAT_SVG, BIT(FORMAT_SVG), 0},
    {"field", "MAP [--from X,Y] -o FILE",
     "for every pixel, the walk needed to see it, or another query's answer",
     "  quickvis field floor.wkt --from 3,3 -o hidden.png\n"
     "  quickvis field floor.wkt --from 3,3 --query path --cell 0.1 -o distance.asc\n"
     "  quickvis field floor.wkt --sources exits.csv --query path --nearest -o zones.png\n"
     "  quickvis field floor.wkt --query view -o openness.png\n"
     "  quickvis field floor.wkt --query hide --targets guards.csv -o cover.png\n",
     FORMAT_PNG, BIT(FORMAT_PNG) | BIT(FORMAT_ASC) | BIT(FORMAT_TIF), SEE | PATH | HIDE | VIEW},
};

command command_named(const char *name) {
    command found = 0;
    while (found < COMMAND_COUNT && strcmp(name, COMMANDS[found].name) != 0) found++;
    return found;
}
