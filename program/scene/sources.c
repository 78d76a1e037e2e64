/* The sources of a run: read from --from or --sources, and placed in free space. */
#include "scene/scene.h"

#include <stdlib.h>

enum {
    DESCRIPTION_MAX = 320 /* a long id or file name is cut short */
};

typedef struct description {
    char text[DESCRIPTION_MAX];
} description;

/* "the source", and which one if there may be several. */
static description describe(const scene *run, size_t index) {
    const options *given = run->given;
    description what = {"the source"};
    char room[QV_NUMBER_SIZE];
    const char *name = target_name(&run->sources, index, room);
    if (given->sources)
        snprintf(what.text, sizeof what.text, "%.200s: the source '%.80s'", given->sources, name);
    else if (given->from.count > 1)
        snprintf(what.text, sizeof what.text, "the source '%s'", name);
    return what;
}

shape target_shape(const target_list *list, size_t index, qv_ring *lone) {
    const target *item = &list->items[index];
    if (item->ring_count > 0) return (shape){list->rings + item->first_ring, item->ring_count};

    *lone = (qv_ring){&item->at, 1, QV_RING_WALL};
    return (shape){lone, 1};
}

size_t scene_source_of_walk(const scene *run, const qv_walk *walk) {
    if (!run->source_of_ring) return 0;
    size_t ring = qv_walk_ring(run->source, walk);
    return ring == QV_NO_INDEX ? QV_NO_INDEX : run->source_of_ring[ring];
}

/* ---- Reading --------------------------------------------------------------------------------- */

static bool read_from(scene *run, const char *text) {
    const options *given = run->given;
    qv_point point;
    if (point_parse(text, &point)) {
        qv_point at = qv_plan_project(run->plan, point);
        if (isnan(at.x))
            return fail(
                "the source %s is not a longitude and a latitude near the map; give them in "
                "that order, or use --planar if %s is not in degrees",
                text, given->map);
        if (fmax(fabs(at.x), fabs(at.y)) > QV_COORDINATE_MAX)
            return fail("the source %s is past the limit of %g on coordinates", text,
                        QV_COORDINATE_MAX);
    }
    return target_list_parse_one(&run->sources, run->plan, options_allow_line_sources(given),
                                 "--from", text);
}

static bool read_file_of_sources(scene *run) {
    const options *given = run->given;
    reader_options wanted = {.plan = run->plan,
                             .id_column = given->id_column,
                             .id_is_optional = given->targets != NULL,
                             .sources = true,
                             .shapes = options_allow_line_sources(given)};
    target_reader *reader = targets_open(given->sources, wanted);
    bool read = reader && targets_read_all(reader, &run->sources);
    targets_close(reader);
    return read && (run->sources.count > 0 || fail("%s has no sources", given->sources));
}

bool scene_read_sources(scene *run) {
    const options *given = run->given;
    run->sources.holds_sources = true;
    if (given->sources && !read_file_of_sources(run)) return false;
    for (size_t i = 0; i < given->from.count; i++)
        if (!read_from(run, given->from.items[i])) return false;

    for (size_t i = 0; i < run->sources.count; i++)
        if (isnan(run->sources.items[i].at.x))
            return fail("%s is empty, or too far from the map to have a place in it",
                        describe(run, i).text);

    box around = EMPTY_BOX;
    target_list_bound(&run->sources, &around);
    scene_cover(run, around, 0);
    if (given->sources)
        return scene_check_not_degrees(
            run, &run->sources, "one of the sources",
            "name their columns lon and lat, or put SRID=4326; before WKT");
    return scene_check_not_degrees(run, &run->sources, "the source", "give it so");
}

/* ---- Placing --------------------------------------------------------------------------------- */

typedef struct placing {
    scene *run;
    size_t moved, with_ignored_member; /* counts of sources */
    size_t first_with_ignored_member;
} placing;

static bool place_point(placing *job, size_t index) {
    scene *run = job->run;
    target *item = &run->sources.items[index];
    if (qv_contains(run->maps[QV_LAYER_WALK], item->at)) return true;

    description what = describe(run, index);
    bool is_named = options_name_sources(run->given);
    if (is_named) {
        strncat(what.text, " at", sizeof what.text - strlen(what.text) - 1);
        job->moved++;
    }
    return scene_place_point(run, what.text, is_named, item);
}

/* Lists the members that have a free point in `kept`, which has room for them all, and the places
 * that members move to in `moved`. */
static shape place_members(placing *job, size_t index, qv_ring *kept, segment_list *moved) {
    const scene *run = job->run;
    qv_ring lone;
    shape whole = target_shape(&run->sources, index, &lone);
    snapper rules = scene_snapper(run, QV_LAYER_WALK, run->work);

    size_t count = 0;
    bool any_ignored = false;
    for (size_t first = 0; first < whole.count;) {
        shape member = shape_member_at(whole, first);
        first += member.count;

        size_t before = moved->count;
        if (scene_place_member(run, run->work, run->given->snap > 0 ? &rules : NULL, member, moved))
            for (size_t r = 0; r < member.count; r++) kept[count++] = member.rings[r];
        else if (moved->count == before)
            any_ignored = true;
    }

    if (any_ignored && job->with_ignored_member++ == 0) job->first_with_ignored_member = index;
    return (shape){kept, count};
}

/* Appends what is left of the shape to `placed`. */
static bool place_shape(placing *job, size_t index, target_list *placed) {
    scene *run = job->run;
    segment_list moved = {0};
    qv_ring *kept = reallocate(NULL, run->sources.items[index].ring_count, sizeof *kept);
    size_t count;
    qv_ring *rings = shape_with_segments(place_members(job, index, kept, &moved), &moved, &count);
    if (moved.count > 0) job->moved++;

    if (count > 0) {
        fault none;
        target_list_add_rings(placed, true, rings, count,
                              qv_plan_unproject(run->plan, rings[0].points[0]), &none);
        const char *id = target_id(&run->sources, index);
        if (id) placed->items[index].id = target_list_add_text(placed, id);
    }
    free(rings);
    free(kept);
    free(moved.ends);
    return count > 0 || fail("%s has no point in the free space of %s%s; --snap D moves one that "
                             "is within D of it",
                             describe(run, index).text, run->given->map,
                             run->given->radius > 0 ? " with room for the --radius" : "");
}

static bool place_shapes(placing *job) {
    scene *run = job->run;
    bool placed_all = scene_build_router(run, QV_LAYER_WALK) &&
                      (run->given->radius == 0 || scene_build_router(run, QV_LAYER_MAP)) &&
                      (run->given->snap == 0 || scene_prepare_to_snap(run, QV_LAYER_WALK));

    target_list placed = {.first_number = 1, .holds_sources = true};
    for (size_t i = 0; placed_all && i < run->sources.count; i++) {
        if (run->sources.items[i].ring_count > 0)
            placed_all = place_shape(job, i, &placed);
        else
            target_list_append(&placed, &run->sources, i);
    }

    target_list_finish(&placed);
    target_list_free(&run->sources);
    run->sources = placed;
    return placed_all;
}

bool scene_place_sources(scene *run) {
    placing job = {.run = run};
    for (size_t i = 0; i < run->sources.count; i++)
        if (run->sources.items[i].ring_count == 0 && !place_point(&job, i)) return false;
    if (run->sources.ring_count > 0 && !place_shapes(&job)) return false;

    if (job.moved > 0) note("note: moved %zu of the sources onto free space", job.moved);
    if (job.with_ignored_member > 0)
        note("note: %s has a member that is ignored, because the walker cannot stand on any of "
             "it%s; "
             "--snap D moves those within D of free space",
             describe(run, job.first_with_ignored_member).text,
             job.with_ignored_member > 1 ? ", and so have others" : "");
    stopwatch_lap(&run->watch, PHASE_BUILD);
    return true;
}
