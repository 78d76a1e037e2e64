#include "peer.h"

#include <CGAL/Arr_landmarks_point_location.h>
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Triangular_expansion_visibility_2.h>

#include <vector>

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Point = Kernel::Point_2;
using Arrangement = CGAL::Arrangement_2<CGAL::Arr_segment_traits_2<Kernel>>;
using Face = Arrangement::Face_const_handle;

struct peer {
    Arrangement map, polygon;
    CGAL::Triangular_expansion_visibility_2<Arrangement, CGAL::Tag_false> expansion;
    std::vector<std::pair<Point, Face>> eyes;
    Face inside;
    Point eye;
};

peer *peer_create(const qv_point *ends, size_t walls) {
    std::vector<Arrangement::X_monotone_curve_2> segments;
    for (const qv_point *end = ends; end < ends + 2 * walls; end += 2)
        segments.emplace_back(Point(end[0].x, end[0].y), Point(end[1].x, end[1].y));
    peer *p = new peer;
    CGAL::insert_non_intersecting_curves(p->map, segments.begin(), segments.end());
    p->expansion.attach(p->map);
    return p;
}

void peer_destroy(peer *p) {
    delete p;
}

void peer_locate(peer *p, const qv_point *eyes, size_t count) {
    CGAL::Arr_landmarks_point_location<Arrangement> locator(p->map);
    for (size_t i = 0; i < count; i++) {
        Point eye(eyes[i].x, eyes[i].y);
        Face face;
        CGAL::assign(face, CGAL::Object(locator.locate(eye)));
        p->eyes.emplace_back(eye, face);
    }
}

void peer_view(peer *p, size_t eye) {
    p->eye = p->eyes[eye].first;
    p->inside = p->expansion.compute_visibility(p->eye, p->eyes[eye].second, p->polygon);
}

double peer_area(const peer *p) {
    double twice = 0;
    auto edge = p->inside->outer_ccb(), first = edge;
    do {
        Kernel::Vector_2 u = edge->source()->point() - p->eye, v = edge->target()->point() - p->eye;
        twice += CGAL::to_double(CGAL::exact(CGAL::determinant(u, v)));
    } while (++edge != first);
    return twice / 2;
}
