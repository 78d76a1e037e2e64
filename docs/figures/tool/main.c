/* Draws the figures of docs/how-it-works.md.
 *
 *     quickvis_figures MAPS FIGURES    reads the maps in one folder, and writes to the other
 *
 * The only geometry that is given is the maps, and the points below. The library computes all the
 * rest. The page quotes lengths from the figures, so read it again after moving any of them. */
#include "scene.h"

static void build_from(scene *shown, const char *folder, const char *name, qv_engine engine) {
    char path[FILENAME_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    require(length < (int)sizeof path, "the folder's name is too long");
    scene_build(shown, path, engine);
}

int main(int argc, char **argv) {
    require(argc == 3, "give the folder of the maps, and the folder for the figures");
    const char *maps = argv[1], *figures = argv[2];

    scene yard = {.folder = figures, .from = {5.1, 4.7}, .target = {27.3, 14.2}};
    build_from(&yard, maps, "yard.wkt", QV_ENGINE_AUTO);
    draw_problem(&yard);
    draw_triangulation(&yard);
    draw_windows(&yard);
    draw_inflow(&yard);
    draw_path_map(&yard);
    draw_decomposition(&yard);

    yard.target = (qv_point){18, 12.4};
    draw_beams(&yard);
    scene_destroy(&yard);

    scene star = {.folder = figures, .from = {9.6, 1.6}, .target = {9.3, 14.3}};
    build_from(&star, maps, "yard.wkt", QV_ENGINE_BUNDLES);
    draw_bundle(&star);
    scene_destroy(&star);

    scene pass = {.folder = figures, .from = {2, 2.5}, .target = {23, 5}};
    build_from(&pass, maps, "pass.wkt", QV_ENGINE_AUTO);
    draw_funnel(&pass);
    scene_destroy(&pass);
    return 0;
}
