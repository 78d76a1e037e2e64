#include "pictures/painters.h"

void paint_triangles(picture *art) {
    qv_point corners[3];
    bool wall[3];
    canvas_pen(&art->page, (pen){"triangles", "triangulation", .stroke = "#a9b4c0", .width = 0.6});
    for (size_t t = 0; qv_map_triangle(art->run->maps[QV_LAYER_WALK], t, corners, wall); t++) {
        for (int i = 0; i < 3; i++) {
            /* The two triangles at an edge run along it in opposite directions; one draws it. */
            qv_point a = corners[i], b = corners[(i + 1) % 3];
            if (!wall[i] && (a.x < b.x || (a.x == b.x && a.y < b.y)))
                canvas_segment(&art->page, a, b);
        }
    }
}
