/* A map, a source and a target, and the parts of a picture that several figures share. */
#ifndef FIGURES_SCENE_H
#define FIGURES_SCENE_H

#include "common/map/locate.h"
#include "quickvis_formats.h"
#include "sheet.h"

typedef struct scene {
    const char *folder; /* that the figures go to */
    qv_plan *plan;
    qv_map *map;
    qv_source *source;
    qv_workspace *work;
    qv_point from, target;
} scene;

/* Reads the map in a file, and builds the source at `from` for an engine. The caller has set
 * `folder`, `from` and `target`. */
void scene_build(scene *shown, const char *path, qv_engine engine);
void scene_destroy(scene *shown);

/* A sheet that holds the whole map. */
sheet open_figure(const scene *shown, const char *name, const char *title);

qv_location locate(const qv_map *map, qv_point point);

/* The shortest path to a point, and the shortest walk until the target is in sight. */
qv_walk path_to(const scene *shown, qv_point point);
qv_walk walk_to_see(const scene *shown);

enum {
    WINDOWS_MAX = 32 /* more than a figure can show */
};

typedef struct window_list {
    qv_window window[WINDOWS_MAX];
    size_t count;
} window_list;

/* The target's windows, counterclockwise. */
window_list list_windows(const scene *shown);

/* The shortest walk to any point of a window. */
qv_walk walk_to_window(const scene *shown, qv_window window);

/* The window that the last bend of the path to the target casts. */
qv_window first_window(const scene *shown);

void draw_obstacles(sheet *page, const scene *shown);
void draw_portals(sheet *page, const scene *shown);
void draw_walk(sheet *page, const char *style, const scene *shown, qv_walk walk);
void draw_source(sheet *page, const scene *shown);
void draw_target(sheet *page, const scene *shown);

/* Fills what the target sees. */
void fill_view(sheet *page, const scene *shown);

/* Fills the free triangle with this number. */
void fill_triangle(sheet *page, const char *style, const scene *shown, size_t triangle);

/* The figures, in the order of the page. */
void draw_problem(const scene *shown);
void draw_triangulation(const scene *shown);
void draw_funnel(const scene *shown); /* the one that comes to the target's triangle */
void draw_windows(const scene *shown);
void draw_inflow(const scene *shown);
void draw_beams(const scene *shown);
void draw_path_map(const scene *shown);
void draw_decomposition(const scene *shown);
void draw_bundle(const scene *shown); /* needs a source for QV_ENGINE_BUNDLES */

#endif
