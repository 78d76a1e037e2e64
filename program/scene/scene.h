/* What one run works on: the plan that was read, the maps and the source built from it, and the
 * statistics of time and work. Only what the command needs is built. */
#ifndef PROGRAM_SCENE_H
#define PROGRAM_SCENE_H

#include "base/buffer.h"
#include "base/plane.h"
#include "base/progress.h"
#include "options/options.h"
#include "snap/snap.h"
#include "targets/list.h"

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

typedef struct scene {
    const options *given;
    qv_plan *plan;
    bool is_lonlat;
    unit_names units;
    box asked_about;              /* round the source and the targets that have been covered */
    qv_map *maps[LAYER_COUNT];    /* by qv_layer; NULL until needed; equal layers share one */
    edge_tree edges[LAYER_COUNT]; /* likewise, for snapping; equal layers do not share */
    qv_source *source;
    qv_source *source_without_radius; /* a source in the map as it is, not shrunk by the radius */
    qv_point from, from_given; /* the source after snapping, in the plane and as users write it */
    target_list line;          /* for meet: one shape */
    qv_workspace *work;        /* the main thread's */

    stopwatch watch;
    uint64_t queries;
    uint64_t *counters; /* by qv_counter */
    size_t counter_count, index_bytes;
} scene;

/* Reads the map, passes on its notes, and places the source. Call scene_close either way. */
bool scene_open(scene *run, const options *given);

/* Makes room round the obstacles for queries within a box. Call it before anything is built. */
void scene_cover(scene *run, box around);

/* Parses the one target of the command line, and covers it. */
bool scene_read_target(scene *run, target_list *list);

/* As scene_cover, for a box that is only to be drawn or measured up to. */
void scene_extend_frame(scene *run, box around);

/* Warns if what has been covered lies so far out that the projection may change its answers. */
void scene_warn_of_distortion(const scene *run);

bool scene_build_map(scene *run, qv_layer layer);

/* Builds what the command's query needs, and a source for `uses` (QV_FOR_ flags) besides. */
bool scene_build_for_query(scene *run, unsigned uses);
bool scene_build_source(scene *run, unsigned uses);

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

/* The same, with the source. */
box scene_bounds(const scene *run);
box scene_given_bounds(const scene *run);

/* Refuses points that are far from a projected map, but near it if they are read as degrees. Among
 * obstacles they would get an answer, of thousands of kilometres. */
bool scene_check_not_degrees(const scene *run, box around, const char *what, const char *way_out);

/* A point of the plane in the user's coordinates. The source comes back exactly as given. */
qv_point scene_unproject(const scene *run, qv_point point);

/* In lon/lat, turns the point's longitude to within 180 degrees of the other's. */
qv_point scene_unwrap(const scene *run, qv_point point, qv_point other);

/* Whether y grows down the page, as it does in a grid whose first row is its top. */
bool scene_runs_downward(const scene *run);

unit_names scene_name_units(const qv_plan *plan);

/* The layer in whose free space a target must lie. */
qv_layer scene_target_layer(const scene *run);

/* The name of the file that a layer is made from. */
const char *scene_file_of(const scene *run, qv_layer layer);

/* ---- Points outside free space (outside.c) --------------------------------------------------- */

/* Moves the source onto free space, if it needs that and --snap allows it. */
bool scene_snap_source(scene *run);

/* A field's pixels stay where they are, or its obstacles would shrink. */
bool scene_snaps_targets(const scene *run);

/* The rules for moving targets, which any thread may ask for once they have been prepared. */
bool scene_prepare_to_snap_targets(scene *run);
snapper scene_target_snapper(const scene *run, qv_workspace *work);

/* Says that `what` is not in the layer's free space, and where the nearest free point is. */
void scene_explain_outside(scene *run, qv_layer layer, const char *what, qv_point given);

#endif
