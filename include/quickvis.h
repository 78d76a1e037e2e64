/* quickvis: the shortest walk until a point comes into sight.
 *
 * Three objects do the work. A map holds free space, a source holds every shortest walk from one
 * point of a map, and a workspace holds one thread's scratch memory. Maps and sources never change
 * once built, so any number of threads may query them, each with its own workspace. Two more serve
 * walkers that move, and never change either: a router answers between any two places, and a target
 * holds every walk that comes to see one point.
 *
 * Free space is closed: walks and lines of sight may graze corners and run along walls. Nothing
 * passes through a thin wall, or through a point where two obstacles touch; a source or target
 * placed on one stands on all its sides. All of this is decided exactly. Lengths are right within
 * 1e-9 of the map's diagonal plus 1e-13 of its largest coordinate.
 *
 * The interface only grows. Enumerations gain values at their end, and qv_options gains members. */
#ifndef QUICKVIS_H
#define QUICKVIS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* On Windows, define QV_BUILDING_DLL to build a DLL, and QV_USING_DLL to use one. */
#if defined(_WIN32) && defined(QV_BUILDING_DLL)
#define QV_API __declspec(dllexport)
#elif defined(_WIN32) && defined(QV_USING_DLL)
#define QV_API __declspec(dllimport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define QV_API __attribute__((visibility("default")))
#else
#define QV_API
#endif

#define QV_VERSION "0.2.0"

/* A coordinate beyond QV_COORDINATE_MAX is refused; one nearer to zero than QV_COORDINATE_MIN is
 * read as zero. Between the two, the exact arithmetic can neither overflow nor underflow. */
#define QV_COORDINATE_MAX 1e50
#define QV_COORDINATE_MIN 1e-50
#define QV_VERTICES_MAX 100000000
#define QV_CELLS_MAX 1000000000 /* of a grid */

typedef struct qv_point {
    double x, y;
} qv_point;

typedef struct qv_map qv_map;
typedef struct qv_source qv_source;
typedef struct qv_workspace qv_workspace;
typedef struct qv_router qv_router;
typedef struct qv_target qv_target;
typedef struct qv_tour qv_tour;

/* The version of the library that is linked, in the form of QV_VERSION. */
QV_API const char *qv_version(void);

/* ---- Status ---------------------------------------------------------------------------------- */

typedef enum qv_status {
    QV_OK,
    QV_OUTSIDE,      /* the point is not in free space */
    QV_UNREACHABLE,  /* it is in free space, but no walk leads there */
    QV_BAD_ARGUMENT, /* a null pointer, a NaN, or a query that the source was not built for */
    QV_BAD_MAP,
    QV_TOO_LARGE,
    QV_NO_MEMORY,
    QV_CANCELLED,
    QV_MISSED,     /* qv_meet: the walk does not meet the segment */
    QV_OVER_BUDGET /* a router's query was stopped by qv_workspace_budget */
} qv_status;

#define QV_NO_INDEX SIZE_MAX

/* Why a build failed. Every function that takes one accepts NULL. */
typedef struct qv_error {
    qv_status status;
    size_t ring, vertex; /* indices into the caller's input, from 0, or QV_NO_INDEX */
    qv_point where;      /* NaN where no place is at fault */
    char message[256];   /* one sentence; it counts rings and vertices from 1 */
} qv_error;

/* "ok", "outside", "unreachable" and so on. */
QV_API const char *qv_status_name(qv_status status);

/* ---- Options --------------------------------------------------------------------------------- */

/* Behaves as realloc, except that it frees the block when new_size is 0, and is told the old size.
 * The allocator of a workspace is called only by the thread that uses that workspace. */
typedef void *qv_resize_fn(void *context, void *block, size_t old_size, size_t new_size);

/* Called now and then during a build, with the fraction of the stage that is done.
 * Returning false cancels the build. */
typedef bool qv_progress_fn(void *context, const char *stage, double done);

/* How qv_see works; under the last two, segment queries walk the cells of the decomposition.
 * Lengths do not depend on it. */
typedef enum qv_engine {
    QV_ENGINE_AUTO,
    QV_ENGINE_WINDOWS,  /* one segment query for every window of the visibility polygon */
    QV_ENGINE_BUNDLES,  /* all the windows, pruned by bundles and searched region by region */
    QV_ENGINE_CORRIDORS /* the same, on O(holes) windows found without the polygon */
} qv_engine;

/* The engine's name, or NULL past the last one. */
QV_API const char *qv_engine_name(qv_engine engine);

/* What a source is built for, beyond qv_path. It builds only what these need. */
enum {
    QV_FOR_SEE = 1,        /* qv_see and qv_see_windows */
    QV_FOR_REACH = 2,      /* qv_reach, qv_reach_shape and qv_reach_star */
    QV_FOR_STRUCTURE = 4,  /* qv_source_count and the readers of the structures */
    QV_FOR_MEET = 8,       /* qv_meet */
    QV_FOR_MANY_PAIRS = 16 /* for a router: prepare the map, so that each query is faster */
};

/* Start from QV_OPTIONS_INIT. NULL in place of options means the same. */
typedef struct qv_options {
    size_t size; /* sizeof(qv_options) as the caller was compiled */
    qv_resize_fn *resize;
    void *resize_context; /* must outlive the object */
    qv_progress_fn *progress;
    void *progress_context;
    /* These three are for sources. A router takes `sight` and `uses`, and a target `sight`. */
    const qv_map *sight; /* sight passes through this map, which contains the walkable one */
    qv_engine engine;
    unsigned uses; /* QV_FOR_ flags */
    /* A build of a map or a source that needs more bytes than this, its scratch memory included,
     * fails with QV_TOO_LARGE. 0 means qv_default_memory_limit(). */
    size_t memory_limit;
} qv_options;

#define QV_OPTIONS_INIT                                                                            \
    {sizeof(qv_options), NULL, NULL, NULL, NULL, NULL, QV_ENGINE_AUTO, QV_FOR_SEE | QV_FOR_REACH, 0}

/* The bytes that this process may really use. On Linux that is the least of the machine's memory,
 * its container's limit and its `ulimit`; elsewhere it is SIZE_MAX. */
QV_API size_t qv_default_memory_limit(void);

/* ---- Maps ------------------------------------------------------------------------------------ */

typedef enum qv_ring_kind {
    QV_RING_OUTER, /* free space is inside */
    QV_RING_HOLE,  /* free space is outside */
    QV_RING_WALL   /* an open line: a wall of no thickness */
} qv_ring_kind;

/* Direction, repeated points and collinear points do not matter, nor whether the last point of a
 * closed ring repeats the first. */
typedef struct qv_ring {
    const qv_point *points;
    size_t count;
    qv_ring_kind kind;
} qv_ring;

/* Builds a map from rings in any order, and keeps no pointer to them. Closed rings may touch each
 * other and themselves at points, but may not cross or share a stretch. Walls may touch or run
 * along anything, and may cross it only at a point of their own; what lies outside free space is
 * ignored. */
QV_API qv_status qv_map_create(const qv_ring *rings, size_t count, const qv_options *options,
                               qv_map **map, qv_error *error);

/* Like every destroy function, it accepts NULL. The map's sources must be destroyed first. */
QV_API void qv_map_destroy(qv_map *map);

typedef enum qv_map_item {
    QV_MAP_VERTICES, /* distinct points on the boundary, less a closed ring's collinear ones */
    QV_MAP_PARTS,    /* pieces of free space with no walk between them */
    QV_MAP_HOLES,    /* obstacles that a walk can go round */
    QV_MAP_TRIANGLES,
    QV_MAP_BYTES
} qv_map_item;

/* The item's name, or NULL past the last one. */
QV_API const char *qv_map_item_name(qv_map_item item);
QV_API size_t qv_map_count(const qv_map *map, qv_map_item item);
QV_API double qv_map_area(const qv_map *map);
QV_API void qv_map_bounds(const qv_map *map, qv_point *low, qv_point *high);

/* One triangle of free space, counterclockwise. wall[i] tells whether the edge from corner i to the
 * next is a wall. A corner may be a point that the map has added on a long wall. Returns false past
 * the last triangle. */
QV_API bool qv_map_triangle(const qv_map *map, size_t index, qv_point corners[3], bool wall[3]);

/* ---- Maps from grids, overlapping shapes and other maps -------------------------------------- */

/* Before the turn, the cell in column c and row r covers [c, c+1] x [r, r+1], in units of `size`
 * from the origin. */
typedef struct qv_cells {
    const uint8_t *blocked; /* row after row; 0 for a free cell */
    size_t columns, rows;
    qv_point origin;
    double size;
    double turn; /* about the origin, in degrees counterclockwise */
} qv_cells;

/* The map of the free cells. Nothing passes between two that meet only at a corner. */
QV_API qv_status qv_map_from_cells(const qv_cells *cells, const qv_options *options, qv_map **map,
                                   qv_error *error);

/* The map of `space` less `obstacles`. Each is a list of polygons, as an outer ring followed by its
 * holes, and of thin walls. All may overlap, cross themselves and each other, share edges and stick
 * out. Crossings are rounded, and things that miss each other by under 1e-12 of the largest
 * coordinate are joined, so no gap opens. An error counts the rings of `space` first.
 *
 * With no `space`, it is a rectangle: the obstacles' bounds, with as much room again all round as
 * their longer side. */
QV_API qv_status qv_map_from_shapes(const qv_ring *space, size_t space_count,
                                    const qv_ring *obstacles, size_t obstacle_count,
                                    const qv_options *options, qv_map **map, qv_error *error);

/* Where the centre of a walker of this radius can stand: from 1 to 1.005 radii clear of every wall.
 * `map` is the matching sight map, for qv_options.sight. QV_BAD_MAP if the walker fits nowhere. */
QV_API qv_status qv_map_shrink(const qv_map *map, double radius, const qv_options *options,
                               qv_map **shrunk, qv_error *error);

/* A map and a sight map that share slanted walls have their crossings rounded apart, and the sight
 * map may then miss containing the map by a sliver. This makes copies of the two that do fit, and
 * have no handles. QV_BAD_MAP if it misses by more. */
QV_API qv_status qv_map_fit_sight(const qv_map *map, const qv_map *sight, const qv_options *options,
                                  qv_map **fitted_map, qv_map **fitted_sight, qv_error *error);

/* Something that comes and goes: polygons and thin walls, as qv_map_from_shapes takes them. */
typedef struct qv_obstacle {
    uint64_t handle; /* any number, of the caller's choice, that no other in the map has */
    const qv_ring *rings;
    size_t count;
} qv_obstacle;

/* A new map: any old one, less the obstacles that earlier edits added under the handles `removed`,
 * and then with those `added`. The old map is only read, and neither needs the other afterwards.
 * A shrunk map keeps the handles, and keeps its radius clear of what is added: make the same edit
 * to it and to its sight map. An error counts rings through all of `added`. */
QV_API qv_status qv_map_edit(const qv_map *map, const qv_obstacle *added, size_t added_count,
                             const uint64_t *removed, size_t removed_count,
                             const qv_options *options, qv_map **edited, qv_error *error);

/* Rings from which qv_map_create makes the same free space: valid polygons, each an outer ring
 * followed by its holes, and then the thin walls. A closed ring does not repeat its first point,
 * and has free space on its left. The arrays belong to the workspace, until it reads rings again.
 */
QV_API qv_status qv_map_rings(const qv_map *map, qv_workspace *work, const qv_ring **rings,
                              size_t *count);

/* ---- Workspaces ------------------------------------------------------------------------------ */

/* A workspace serves any map and source. It grows to fit the largest query so far, after which
 * queries allocate nothing. */
QV_API qv_status qv_workspace_create(const qv_options *options, qv_workspace **work);
QV_API void qv_workspace_destroy(qv_workspace *work);

typedef enum qv_counter {
    QV_COUNTER_LOCATE_SEARCHES, /* point locations that the grid left to the search tree */
    QV_COUNTER_TRIANGLES,       /* triangles crossed one at a time */
    QV_COUNTER_HOURGLASSES,     /* runs of triangles tested in one step */
    QV_COUNTER_WINDOWS,         /* windows considered */
    QV_COUNTER_WINDOWS_PRUNED,  /* of those, the ones dismissed without a search */
    QV_COUNTER_SEGMENT_QUERIES,
    QV_COUNTER_FUNNEL_SEARCHES,
    QV_COUNTER_CELLS,           /* cells of the decomposition visited */
    QV_COUNTER_CELL_FALLBACKS,  /* runs of a segment that rounding left to the funnels instead */
    QV_COUNTER_PATH_TESTS,      /* runs of a path tested against a segment in one step */
    QV_COUNTER_REGION_CALLS,    /* searches of one region for one window */
    QV_COUNTER_DEGENERATE_RAYS, /* windows that the bundles left to a plain segment query */
    QV_COUNTER_UNSEEN_ENDS,     /* walks of qv_see for whose end no double in sight was found */
    QV_COUNTER_SHORES,          /* convex chains of the ocean searched for their tangents */
    QV_COUNTER_HANDOVERS        /* queries that the default engine handed to the paper's method */
} qv_counter;

/* The counter's name, or NULL past the last one. */
QV_API const char *qv_counter_name(qv_counter counter);

/* The work done with this workspace since it was created. */
QV_API uint64_t qv_workspace_count(const qv_workspace *work, qv_counter counter);

/* ---- Sight ----------------------------------------------------------------------------------- */

QV_API bool qv_contains(const qv_map *map, qv_point point);

/* Whether both points are in free space and see each other. */
QV_API bool qv_visible(const qv_map *map, qv_point from, qv_point to);

/* Where the ray from `from` through `toward` stops. The place is rounded. */
QV_API qv_status qv_shoot(const qv_map *map, qv_point from, qv_point toward, qv_point *hit);

/* The free point nearest to `point`: itself, if it is free. The result passes qv_contains. */
QV_API qv_status qv_nearest(const qv_map *map, qv_workspace *work, qv_point point,
                            qv_point *nearest);

/* What it takes to see a target, or what a watcher can see. Start from QV_SENSOR_INIT, which sets
 * no limit; NULL in place of a sensor means the same. Angles are in degrees, counterclockwise from
 * +x. */
typedef struct qv_sensor {
    double range, min_range; /* a point at just such a distance is seen */
    double facing, within;   /* the walker's direction from the point is at most `within` off */
    double margin;           /* a walk ends this far inside the light, or the dark, walls apart */
} qv_sensor;

#define QV_SENSOR_INIT {INFINITY, 0, 0, 180, 0}

/* What is wrong with a sensor, in a phrase that names the member; or NULL. Every function that
 * takes such a sensor gives QV_BAD_ARGUMENT. */
QV_API const char *qv_sensor_fault(const qv_sensor *sensor);

/* qv_visible, for a walker that must also be within the sensor's ranges and cone about the target.
 * The target's own point is in every cone. The margin plays no part. */
QV_API bool qv_visible_with(const qv_map *map, qv_point target, const qv_sensor *sensor,
                            qv_point walker);

/* The direction, in degrees from 0 up to 360, in which the wall nearest to a point faces. It is
 * judged over `stretch` of wall to each side. With 0, the stretch is chosen so that the steps of a
 * raster are smoothed, and a plain wall gives its own direction. The point need not be free. */
QV_API qv_status qv_wall_facing(const qv_map *map, qv_workspace *work, qv_point at, double stretch,
                                double *facing);

typedef enum qv_edge_kind {
    QV_EDGE_WALL,
    QV_EDGE_WINDOW, /* the edge of a shadow */
    QV_EDGE_ARC, /* the limit of the range: counterclockwise about the viewer, under 180 degrees */
    QV_EDGE_NEAR_ARC, /* the limit of the least range: clockwise, under 180 degrees */
    QV_EDGE_CONE      /* a side of the sensor's cone */
} qv_edge_kind;

/* A visibility polygon, without its zero-width spikes. It has one counterclockwise ring for each
 * side that the viewer stands on. The arrays belong to the workspace, until its next query. */
typedef struct qv_polygon {
    const qv_point *points;
    const qv_edge_kind *edges; /* edges[i] leaves points[i]; the last of a ring closes it */
    const size_t *ring_ends;   /* ring r ends before points[ring_ends[r]] */
    size_t point_count, ring_count;
    double area;
} qv_polygon;

/* What is visible from `at`, up to a distance of `range`; INFINITY for no limit. */
QV_API qv_status qv_view(const qv_map *map, qv_workspace *work, qv_point at, double range,
                         qv_polygon *polygon);

/* The same, within a sensor's ranges and cone; its margin plays no part. These may cut the view
 * into several rings, or leave none. A least range may also make a hole: a clockwise ring straight
 * after the ring that it lies in. Only a hole starts with a QV_EDGE_NEAR_ARC. */
QV_API qv_status qv_view_with(const qv_map *map, qv_workspace *work, qv_point at,
                              const qv_sensor *sensor, qv_polygon *polygon);

/* One ring of a view from `at`, as a closed line with its arcs drawn a degree at a time. Returns
 * how many points that has, the first counted twice. They are written only if `capacity` holds
 * them. */
QV_API size_t qv_polygon_ring(const qv_polygon *polygon, qv_point at, size_t ring, qv_point *points,
                              size_t capacity);

/* An architect's figures for a view, or isovist. All are 0 for an empty one. */
typedef struct qv_measures {
    double perimeter;
    double window_length; /* the part of the perimeter that is the edge of a shadow */
    double compactness;   /* 4 pi area / perimeter^2, which is 1 for a disc */
    double least_radius, greatest_radius; /* from the viewer to the perimeter */
} qv_measures;

/* For a view of the map from `at`. A wall that is seen edge on counts as no window. */
QV_API qv_status qv_polygon_measures(const qv_map *map, const qv_polygon *polygon, qv_point at,
                                     qv_measures *measures);

/* ---- Sources and walks ----------------------------------------------------------------------- */

/* Builds the shortest path map of a point. The map, and the sight map if there is one, must outlive
 * the source. QV_BAD_MAP means that the sight map does not contain the map. */
QV_API qv_status qv_source_create(const qv_map *map, qv_point at, const qv_options *options,
                                  qv_source **source, qv_error *error);

/* The same for a shape, in the form that qv_reach_shape takes: each walk starts at the shape's best
 * free point. So a list of points gives the nearest of many sources. QV_OUTSIDE means that one of
 * its points, which the error names as a ring, or else the whole shape, is not in free space.
 *
 * Many points serve every query, under QV_ENGINE_AUTO or QV_ENGINE_WINDOWS and without
 * QV_FOR_STRUCTURE. A shape with lines or areas serves qv_path and qv_farthest, and needs `uses` to
 * be 0. Anything else is QV_BAD_ARGUMENT. */
QV_API qv_status qv_source_create_shape(const qv_map *map, const qv_ring *rings, size_t count,
                                        const qv_options *options, qv_source **source,
                                        qv_error *error);
QV_API void qv_source_destroy(qv_source *source);

/* A shortest walk. It stays valid as long as its source. */
typedef struct qv_walk {
    double length;
    qv_point end;
    uint64_t route; /* opaque: lets qv_walk_points find the way back */
} qv_walk;

/* The shortest walk to a point. */
QV_API qv_status qv_path(const qv_source *source, qv_workspace *work, qv_point target,
                         qv_walk *walk);

/* The shortest walk after which the target is in sight, and within `range` (INFINITY for no limit).
 * Its end is moved, within the tolerance on lengths, to a double that passes qv_visible. Where the
 * light is too thin for one to be found, the end stays just out of sight, and
 * QV_COUNTER_UNSEEN_ENDS counts the walk. */
QV_API qv_status qv_see(const qv_source *source, qv_workspace *work, qv_point target, double range,
                        qv_walk *walk);

/* The same for any sensor. The end passes qv_visible_with. A margin is measured in a straight line,
 * to the nearest edge of the target's view that is no wall. */
QV_API qv_status qv_see_with(const qv_source *source, qv_workspace *work, qv_point target,
                             const qv_sensor *sensor, qv_walk *walk);

/* The shortest walk to where none of the watchers sees the walker: its end fails qv_visible_with
 * for each. `sensors` has one for each watcher, or is NULL. QV_OUTSIDE means that some watcher is
 * not in free space. Any source of points will do, whatever its `uses`. */
QV_API qv_status qv_hide(const qv_source *source, qv_workspace *work, const qv_point *watchers,
                         const qv_sensor *sensors, size_t count, qv_walk *walk);

/* A line of sight that goes on past a corner that it grazes. */
typedef struct qv_window {
    qv_point corner, end;
    bool searched; /* by the source's engine, which pruned it otherwise */
} qv_window;

/* Runs qv_see, and lists the target's windows counterclockwise. The array belongs to the workspace,
 * until its next query. */
QV_API qv_status qv_see_windows(const qv_source *source, qv_workspace *work, qv_point target,
                                double range, const qv_window **windows, size_t *count);

/* The shortest walk to any free point of a segment. QV_OUTSIDE if it has none. */
QV_API qv_status qv_reach(const qv_source *source, qv_workspace *work, qv_point a, qv_point b,
                          qv_walk *walk);

/* The same for a shape. Its closed rings bound an area, as in a map; a QV_RING_WALL is a line, or
 * a point if it has only one. Areas and lines may overlap. */
QV_API qv_status qv_reach_shape(const qv_source *source, qv_workspace *work, const qv_ring *rings,
                                size_t count, qv_walk *walk);

/* The same for a star: the segments from `centre` to each of the `ends`. qv_reach_shape answers a
 * shape of segments through one vertex this way. */
QV_API qv_status qv_reach_star(const qv_source *source, qv_workspace *work, qv_point centre,
                               const qv_point *ends, size_t count, qv_walk *walk);

/* The part of qv_path's walk to the target up to where it first meets the segment from a to b, or
 * QV_MISSED. Touching counts. The source must have been built for QV_FOR_MEET. */
QV_API qv_status qv_meet(const qv_source *source, qv_workspace *work, qv_point target, qv_point a,
                         qv_point b, qv_walk *walk);

/* Returns how many points the walk has, source and end included: at least two. They are written
 * only if `capacity` holds them all. */
QV_API size_t qv_walk_points(const qv_source *source, const qv_walk *walk, qv_point *points,
                             size_t capacity);

/* The index of the ring, of the source's shape, that the walk starts from; 0 for a plain source. */
QV_API size_t qv_walk_ring(const qv_source *source, const qv_walk *walk);

/* The longest of all the shortest walks: to the reachable point that is most remote from the
 * source. Its length is right within 1e-6 of the map's diagonal. It reads the whole map. */
QV_API qv_status qv_farthest(const qv_source *source, qv_workspace *work, qv_walk *walk);

/* ---- Walkers that move ----------------------------------------------------------------------- */

/* A router answers one-off queries, each from a place of its own, by searching only where the walk
 * could go. It takes a small part of the time of the map's own build, or with QV_FOR_MANY_PAIRS
 * that of some thirty sources. The map and the sight map must outlive it. */
QV_API qv_status qv_router_create(const qv_map *map, const qv_options *options, qv_router **router,
                                  qv_error *error);
QV_API void qv_router_destroy(qv_router *router);
QV_API size_t qv_router_bytes(const qv_router *router);

/* As qv_path, qv_see and qv_reach_shape from a source at `from`. QV_OUTSIDE stands for either end.
 */
QV_API qv_status qv_router_path(const qv_router *router, qv_workspace *work, qv_point from,
                                qv_point target, qv_walk *walk);
QV_API qv_status qv_router_see(const qv_router *router, qv_workspace *work, qv_point from,
                               qv_point target, const qv_sensor *sensor, qv_walk *walk);
QV_API qv_status qv_router_reach(const qv_router *router, qv_workspace *work, qv_point from,
                                 const qv_ring *rings, size_t count, qv_walk *walk);

/* As qv_hide from a source at `from`. */
QV_API qv_status qv_router_hide(const qv_router *router, qv_workspace *work, qv_point from,
                                const qv_point *watchers, const qv_sensor *sensors, size_t count,
                                qv_walk *walk);

/* Caps the work of each later query to a router, or lifts the cap with 0. One that has crossed more
 * triangles than this, as QV_COUNTER_TRIANGLES counts them, stops with QV_OVER_BUDGET. */
QV_API void qv_workspace_budget(qv_workspace *work, uint64_t triangles);

/* A target holds the shortest walk from everywhere until one point is in sight of the sensor.
 * It costs about as much as a source, and then serves a crowd of any size. The map and the sight
 * map must outlive it. */
QV_API qv_status qv_target_create(const qv_map *map, qv_point at, const qv_sensor *sensor,
                                  const qv_options *options, qv_target **target, qv_error *error);
QV_API void qv_target_destroy(qv_target *target);
QV_API size_t qv_target_bytes(const qv_target *target);

/* As qv_see from a source at `from`. */
QV_API qv_status qv_target_see(const qv_target *target, qv_workspace *work, qv_point from,
                               qv_walk *walk);

/* As qv_walk_points, for the last query that a router or a target, which must still exist, was
 * asked with this workspace. Returns 0 if that found no walk. */
QV_API size_t qv_last_walk_points(const qv_workspace *work, qv_point *points, size_t capacity);

/* The point so far along a walk of this map, given by its points; past the end, the end. It is in
 * free space, and on the walk's side of any thin wall, so the next walk can start there. */
QV_API qv_status qv_walk_step(const qv_map *map, const qv_point *points, size_t count,
                              double distance, qv_point *at);

/* ---- Tours ----------------------------------------------------------------------------------- */

#define QV_TOUR_TARGETS_MAX 10000
#define QV_TOUR_EFFORT_MAX 1e6

/* Start from QV_TOUR_REQUEST_INIT. */
typedef struct qv_tour_request {
    size_t size; /* sizeof(qv_tour_request) as the caller was compiled */
    qv_point from;
    const qv_point *targets;
    const qv_sensor *sensors; /* one for each target, or NULL for no limits */
    size_t count;
    const qv_point *end;   /* where to finish, which may be at `from`; NULL for anywhere */
    bool keep_order;       /* see the targets in the order given */
    bool stand_on_targets; /* walk to each one; the sensors and the sight map then play no part */
    double effort;         /* search this many times as long: above 0 */
} qv_tour_request;

#define QV_TOUR_REQUEST_INIT {sizeof(qv_tour_request), {0, 0}, NULL, NULL, 0, NULL, false, false, 1}

/* Plans a short walk that sees every target that can be seen. This is a heuristic: a shorter one
 * may exist. The same request gives the same tour on every run. The tour keeps no pointer to the
 * request or the maps.
 *
 * QV_OUTSIDE stands for `from` or `end`, and QV_UNREACHABLE for `end`. An error about one target
 * or sensor has its index as `vertex`. With QV_CANCELLED, `tour` is the best so far, which must
 * be destroyed too, or NULL if there was none yet. */
QV_API qv_status qv_tour_create(const qv_map *map, const qv_tour_request *request,
                                const qv_options *options, qv_tour **tour, qv_error *error);
QV_API void qv_tour_destroy(qv_tour *tour);

/* The stops come in the order of seeing. Then comes the end, if one was asked for, and then the
 * targets that cannot be seen, in the order given: those have NaN for each number, and no leg. */
typedef struct qv_tour_stop {
    size_t target;    /* its index in the request; QV_NO_INDEX for the end */
    qv_status status; /* QV_OK, QV_OUTSIDE or QV_UNREACHABLE */
    double length;    /* walked so far */
    qv_point at;
    /* Toward the target, in degrees counterclockwise from +x, from 0 up to 360. On the target
     * itself it is the way that the walker last went, or else 0. It is NaN for the end. */
    double heading;
    const qv_point *leg; /* from the stop before to this one, as long as the tour lives */
    size_t leg_count;    /* at least two */
} qv_tour_stop;

/* Returns false past the last stop. */
QV_API bool qv_tour_stop_at(const qv_tour *tour, size_t index, qv_tour_stop *stop);
QV_API double qv_tour_length(const qv_tour *tour);

/* The length of the tour that always goes to see the nearest unseen target next, or with
 * keep_order the next in order. It is never less than the tour's own. */
QV_API double qv_tour_greedy_length(const qv_tour *tour);

/* ---- The structures behind a source (QV_FOR_STRUCTURE) --------------------------------------- */

typedef enum qv_source_item {
    QV_SOURCE_BYTES, /* the only item known without QV_FOR_STRUCTURE; the others are then 0 */
    QV_SOURCE_FUNNELS,
    QV_SOURCE_TREE_NODES,
    QV_SOURCE_MAP_CELLS,
    QV_SOURCE_BISECTOR_ARCS,
    QV_SOURCE_TRIPLE_POINTS,
    QV_SOURCE_BISECTOR_ENDS, /* the paper's V: one for each path to the end of a bisector */
    QV_SOURCE_REGIONS,
    QV_SOURCE_CELLS, /* of the decomposition */
    QV_SOURCE_JUNCTIONS,
    QV_SOURCE_CORRIDORS,
    QV_SOURCE_BAYS,
    QV_SOURCE_CANALS
} qv_source_item;

/* The item's name, or NULL past the last one. */
QV_API const char *qv_source_item_name(qv_source_item item);
QV_API size_t qv_source_count(const qv_source *source, qv_source_item item);

/* The readers below return false past the last item. Their points are rounded, and a feature that
 * is under 1e-6 radians wide as seen from its root may be absorbed by its neighbours. */

/* A node of the shortest path tree: the source, which is node 0, or a triangle's corner. A node at
 * which shortest paths make their last bend is the root of a cell of the shortest path map. */
typedef struct qv_tree_node {
    qv_point at;
    double length;
    size_t parent; /* a lower index; QV_NO_INDEX for the source */
    bool is_root;
    qv_point extension; /* the far end of the segment between its cell and its parent's, or `at` */
} qv_tree_node;

QV_API bool qv_source_node(const qv_source *source, size_t index, qv_tree_node *node);

/* The root of the cell that holds a point. */
QV_API qv_status qv_source_root_at(const qv_source *source, qv_point point, size_t *root);

/* A piece of the rim, where shortest paths end: on a wall, or on a bisector with another root's
 * cell. A root's cell is the union of the sectors from it to its pieces. Pieces are listed
 * counterclockwise round the tree, so a bisector comes once from each side. */
typedef struct qv_rim {
    qv_point from, to;
    size_t root;
    size_t rival; /* the root across the bisector, or QV_NO_INDEX at a wall */
} qv_rim;

QV_API bool qv_source_rim(const qv_source *source, size_t index, qv_rim *rim);

/* The point a fraction t, from 0 to 1, of the way along a piece; a bisector is a hyperbola. */
QV_API qv_point qv_rim_point(const qv_source *source, const qv_rim *rim, double t);

/* A point with three or more shortest paths, where bisectors meet. */
QV_API bool qv_source_triple_point(const qv_source *source, size_t index, qv_point *point);

/* The decomposition cuts the map along the paths to the ends of the bisectors. A region lies
 * between two such paths that are neighbours; a cell is a region, or two that share a bisector. */
typedef struct qv_region {
    qv_point end;      /* of the path before it, counterclockwise; the next region has the other */
    size_t root;       /* the tree node at which that path last bends; QV_NO_INDEX if no cuts */
    size_t super_root; /* the node at which its two paths part */
    size_t cell;
    size_t rim_begin, rim_end; /* its pieces of the rim; the last region's run on past the last */
} qv_region;

QV_API bool qv_source_region(const qv_source *source, size_t index, qv_region *region);

/* The ocean is what shortest paths round the holes can cross. The rest of the source's part of the
 * map is inlets: bays, with one gate to the ocean, and canals, with two. */
typedef struct qv_inlet {
    const qv_point *points; /* counterclockwise, as long as the source lives */
    size_t count;
    bool is_canal;
} qv_inlet;

QV_API bool qv_source_inlet(const qv_source *source, size_t index, qv_inlet *inlet);

#ifdef __cplusplus
}
#endif

#endif
