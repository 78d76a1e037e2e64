/* What one run works on: the plan that was read, the maps and the indexes built from it, and the
 * statistics of time and work. Only what the command needs is built. */
#ifndef PROGRAM_SCENE_H
#define PROGRAM_SCENE_H

#include "base/buffer.h"
#include "base/plane.h"
#include "base/progress.h"
#include "options/options.h"
#include "snap/snap.h"
#include "targets/reader.h"

#include <quickvis_formats.h>

enum {
    LAYER_COUNT = QV_LAYER_SIGHT + 1,
    UNIT_NAME_MAX = 96
};

/* What follows a number, such as " m" and " m²"; empty if the map does not say. */
typedef struct unit_names {
    char length[UNIT_NAME_MAX], area[UNIT_NAME_MAX];
    char plural[UNIT_NAME_MAX]; /* for a sentence: "metres" */
} unit_names;

/* A point, a line, or an area with its holes; or all the members of a multi. */
typedef struct shape {
    const qv_ring *rings;
    size_t count;
} shape;

/* Stands in, for the library, for a target that has no place in the plane. It is in no map. */
#define FAR_OUTSIDE ((qv_point){-QV_COORDINATE_MAX, QV_COORDINATE_MAX})

/* What answers the rows. Lengths do not depend on it. */
typedef enum method {
    METHOD_SOURCE,      /* one index, of all the sources together */
    METHOD_EACH_SOURCE, /* an index of each source in turn */
    METHOD_EACH_TARGET, /* an index of each target, through which the walks are found backward */
    METHOD_ROUTER       /* a search for each row */
} method;

/* For METHOD_EACH_TARGET. A target that has neither index is left to the router. */
typedef struct target_index {
    qv_point at;      /* the target, or the free point nearest to it */
    qv_target *sight; /* for see */
    qv_source *walks; /* for path and reach */
} target_index;

/* For hiding from all the targets at once. The arrays are the list as the library takes it. */
typedef struct watcher_list {
    target_list targets;
    qv_point *points;
    qv_sensor *sensors;
} watcher_list;

typedef struct scene {
    const options *given;
    qv_plan *plan;
    bool is_lonlat;
    unit_names units;
    box asked_about;              /* round the sources and the targets that have been covered */
    box map_bounds;               /* scene_map_bounds, once scene_check_not_degrees has needed it */
    qv_map *maps[LAYER_COUNT];    /* by qv_layer; NULL until needed; equal layers share one */
    edge_tree edges[LAYER_COUNT]; /* likewise, for snapping; equal layers do not share */
    qv_router *routers[LAYER_COUNT]; /* likewise; they do not share */
    target_list sources;             /* snapped, once they are placed */
    watcher_list watchers;
    target_list line;   /* for meet: one shape */
    qv_workspace *work; /* the main thread's */

    qv_engine engine; /* the one asked for, unless that cannot serve */
    method method;
    bool is_prepared; /* the walker's router */
    qv_source *source;
    size_t *source_of_ring; /* for each ring of `source`, its index in `sources` */
    target_index *target_indexes;
    size_t target_index_count;

    stopwatch watch;
    uint64_t queries;
    double tour_length, greedy_length;
    uint64_t *counters; /* by qv_counter */
    size_t counter_count, index_bytes;
} scene;

/* Reads the map, passes on its notes, and reads the sources and the watchers. Call scene_close
 * either way. */
bool scene_open(scene *run, const options *given);

/* Makes room round the obstacles for queries within a box, whose sensors reach `extent` beyond it
 * or as far as the command line's. Call it before anything is built. */
void scene_cover(scene *run, box around, double extent);

/* As scene_cover, for a box that is only to be drawn or measured up to. */
void scene_extend_frame(scene *run, box around, double extent);

/* Parses the one target of the command line, and covers it. */
bool scene_read_target(scene *run, target_list *list);

/* How the file of targets is to be read. */
reader_options scene_target_reading(const scene *run);

/* Reads all the targets into memory, from the command line or the file, and covers them. The names
 * of the kept columns are added to `kept_columns`. */
bool scene_read_all_targets(scene *run, target_list *list, name_list *kept_columns);

/* As scene_check_not_degrees, for some of the targets of a file. */
bool scene_check_file_of_targets(scene *run, const target_list *list);

/* Warns if what has been covered lies so far out that the projection may change its answers. */
void scene_warn_of_distortion(const scene *run);

/* The option that lifts a limit, to follow a library's message; or nothing. */
const char *scene_way_out(qv_status status, const char *message);

/* Releasing a workspace adds its counters to the statistics, and destroys it. */
qv_workspace *scene_new_workspace(void);
void scene_release_workspace(scene *run, qv_workspace *work);

void scene_print_stats(const scene *run);

/* Frees everything, and prints the statistics if they were asked for. */
void scene_close(scene *run, bool succeeded);

/* The box round the plan's rings, leaving out the frame of a plan of obstacles: in the plane, and
 * in the user's coordinates. Across the antimeridian, longitudes run past 180. */
box scene_map_bounds(const scene *run);
box scene_given_map_bounds(const scene *run);

/* The same, with the sources. */
box scene_bounds(const scene *run);
box scene_given_bounds(const scene *run);

/* Refuses a list in which some place is far from a projected map, and looks like degrees. */
bool scene_check_not_degrees(scene *run, const target_list *list, const char *what,
                             const char *way_out);

/* In lon/lat, turns the point's longitude to within 180 degrees of the other's. */
qv_point scene_unwrap(const scene *run, qv_point point, qv_point other);

/* Whether y grows down the page, as it does in a grid whose first row is its top. */
bool scene_runs_downward(const scene *run);

unit_names scene_name_units(const qv_plan *plan);

/* A target's own sensor, or else that of the command line. */
static inline qv_sensor scene_sensor_of(const scene *run, const target_list *list, size_t index) {
    return list->sensors ? list->sensors[index] : run->given->sensor.fixed;
}

/* The layer in whose free space a target must lie. */
qv_layer scene_target_layer(const scene *run);

/* The name of the file that a layer is made from. */
const char *scene_file_of(const scene *run, qv_layer layer);

/* ---- Building (build.c) ---------------------------------------------------------------------- */

/* What every build starts from: the memory limit and the progress bar. */
qv_options scene_build_options(const scene *run);

/* The same for an index, with the engine, and the sight map if the query looks. Any thread may call
 * it, so it has no progress bar. */
qv_options scene_index_options(const scene *run, unsigned uses);

/* Says why a build failed. Returns false. */
bool scene_refuse_build(const scene *run, const qv_error *why);

/* The QV_FOR_ flags that the query needs of a source. */
unsigned scene_source_uses(const scene *run);

bool scene_build_map(scene *run, qv_layer layer);
bool scene_build_router(scene *run, qv_layer layer);

/* Replaces the walker's router with a prepared one. If that is `optional`, and past the memory
 * limit, the old one stays. */
bool scene_prepare_router(scene *run, bool optional);

/* Places the sources, and builds one index of them all. */
bool scene_build_source(scene *run, unsigned uses);

/* Builds the maps that the query needs, and what snapping does. */
bool scene_build_maps_for_query(scene *run);

/* The same, and for METHOD_SOURCE the index. */
bool scene_build_for_query(scene *run);

/* ---- Sources (sources.c) --------------------------------------------------------------------- */

bool scene_read_sources(scene *run);

/* Snaps the sources, or says which one is outside free space. */
bool scene_place_sources(scene *run);

/* The index of the source that a walk of the run's own index starts at. */
size_t scene_source_of_walk(const scene *run, const qv_walk *walk);

/* The rings of one source. For a point, that is `*lone`. */
shape target_shape(const target_list *list, size_t index, qv_ring *lone);

/* ---- Watchers (watchers.c) ------------------------------------------------------------------- */

/* Reads the targets as watchers, before anything is built. */
bool scene_read_watchers(scene *run);

/* Snaps and aims them, once the maps are built. Returns false, and says why, if one is outside. */
bool scene_place_watchers(scene *run);

/* ---- Cones (aim.c) --------------------------------------------------------------------------- */

/* The sensor of a target at `at` as the library takes it: facing away from the nearest wall, if
 * that was asked for, and with its angles in the plane. */
qv_sensor scene_aim(const scene *run, qv_workspace *work, qv_point at, qv_sensor sensor);

/* ---- Tables of distances (each.c) ------------------------------------------------------------ */

/* Chooses the cheapest method for every source with every target, and builds what it needs. */
bool scene_build_for_each(scene *run, const target_list *targets);

/* ---- Lines and areas (shapes.c) -------------------------------------------------------------- */

/* The member that starts at a ring: a point, a line, or an area with its holes. */
shape shape_member_at(shape whole, size_t first);

/* Needs the layer's router, and forgets the workspace's last walk. */
bool scene_has_free_point(const scene *run, qv_layer layer, qv_workspace *work, shape tested);

/* Whether it has a free point, where a walker with a radius may have no room. */
bool scene_is_free_but_tight(const scene *run, qv_workspace *work, shape tested);

/* Adds where a member goes by the `rules`, if there are any, and returns whether it needs none. */
bool scene_place_member(const scene *run, qv_workspace *work, const snapper *rules, shape member,
                        segment_list *moved);

/* Returns the rings of the shape followed by the segments, in memory that the caller frees. */
qv_ring *shape_with_segments(shape whole, const segment_list *moved, size_t *count);

/* ---- Points outside free space (outside.c) --------------------------------------------------- */

/* The rules of --snap for a layer, which any thread may ask for once they have been prepared. */
bool scene_prepare_to_snap(scene *run, qv_layer layer);
snapper scene_snapper(const scene *run, qv_layer layer, qv_workspace *work);

/* Moves a point of the walker's onto free space, with a note, if it needs that and --snap allows
 * it. Otherwise it says what is wrong with `what`. */
bool scene_place_point(scene *run, const char *what, bool quietly, target *point);

/* A field's pixels stay where they are, or its obstacles would shrink. */
bool scene_snaps_targets(const scene *run);

bool scene_prepare_to_snap_targets(scene *run);

/* Says that `what` is not in the layer's free space, and where the nearest free point is. */
void scene_explain_outside(scene *run, qv_layer layer, const char *what, qv_point given);

#endif
