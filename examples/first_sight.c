/* How far must one walk to see round a pillar?
 *
 *     cc first_sight.c $(pkg-config --cflags --libs quickvis) */
#include <math.h>
#include <quickvis.h>
#include <stdio.h>

int main(void) {
    const qv_point room[] = {{0, 0}, {10, 0}, {10, 10}, {0, 10}};
    const qv_point pillar[] = {{4, 4}, {6, 4}, {6, 6}, {4, 6}};
    const qv_ring rings[] = {{room, 4, QV_RING_OUTER}, {pillar, 4, QV_RING_HOLE}};
    const qv_point start = {1, 5}, target = {8, 5};

    qv_map *map = NULL;
    qv_source *source = NULL;
    qv_workspace *work = NULL;
    qv_walk walk;
    qv_status status = qv_map_create(rings, 2, NULL, &map, NULL);
    if (status == QV_OK) status = qv_source_create(map, start, NULL, &source, NULL);
    if (status == QV_OK) status = qv_workspace_create(NULL, &work);
    if (status == QV_OK) status = qv_see(source, work, target, INFINITY, &walk);

    if (status == QV_OK)
        printf("walk %.4f\n", walk.length);
    else
        fprintf(stderr, "%s\n", qv_status_name(status));

    qv_workspace_destroy(work);
    qv_source_destroy(source);
    qv_map_destroy(map);
    return status != QV_OK;
}
