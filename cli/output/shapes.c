#include "output/shapes.h"

#include <math.h>
#include <stdlib.h>

enum { ELLIPSE_POINTS = 96 };

/* The boundary that the method gives, or else the ellipse of two standard deviations. */
static void visit_ellipses(const view *result, shape_visitor *visit, void *context)
{
    const field means = field_of(result, "means");
    const double *given = field_of(result, "ellipses").reals;
    for (size_t k = 0; means.reals && means.extents[1] == 2 && k < means.extents[0]; k++) {
        const double *axis = field_of(result, "axes").reals + 4 * k;
        const double *variances = field_of(result, "variances").reals + 2 * k;
        const double a = given ? given[2 * k] : 2 * sqrt(variances[0]);
        const double b = given ? given[2 * k + 1] : 2 * sqrt(variances[1]);
        double points[2 * ELLIPSE_POINTS];
        for (size_t i = 0; i < ELLIPSE_POINTS; i++) {
            const double turn = 2 * M_PI * (double)i / ELLIPSE_POINTS;
            points[2 * i] = means.reals[2 * k] + a * cos(turn) * axis[0] - b * sin(turn) * axis[1];
            points[2 * i + 1] =
                means.reals[2 * k + 1] + a * cos(turn) * axis[1] + b * sin(turn) * axis[0];
        }
        if (b > 0) {
            visit(context, &(shape){"ellipse", k, true, points, ELLIPSE_POINTS, 2});
        }
    }
}

void visit_rings(const pp_result *raw, shape_visitor *visit, void *context)
{
    const view result = {.raw = raw};
    const field sizes = field_of(&result, "ring_sizes");
    const int64_t *labels = field_of(&result, "ring_labels").ints;
    const int64_t *rows = field_of(&result, "ring_rows").ints;
    const double *points = field_of(&result, "ring_points").reals;
    for (size_t r = 0; r < sizes.count; points += 2 * sizes.ints[r++]) {
        visit(context,
              &(shape){labels ? "outline" : "cell", (size_t)(labels ? labels[r] - 1 : rows[r]),
                       true, points, (size_t)sizes.ints[r], 2});
    }
}

static int compare_turns(const void *a, const void *b)
{
    const double difference = ((const double *)a)[2] - ((const double *)b)[2];
    return (difference > 0) - (difference < 0);
}

/* The vertices, by their angle about their mean. Without memory there is no hull to show. */
static void visit_hull(const view *result, shape_visitor *visit, void *context)
{
    const field corners = field_of(result, "vertex_points");
    const size_t count = corners.reals && corners.extents[1] == 2 ? corners.extents[0] : 0;
    double *points = count > 2 ? calloc(3 * count, sizeof *points) : NULL;
    double mean[2] = {0, 0};
    for (size_t i = 0; points && i < 2 * count; i++) {
        mean[i % 2] += (points[i / 2 * 3 + i % 2] = corners.reals[i]) / (double)count;
    }
    for (size_t i = 0; points && i < count; i++) {
        points[3 * i + 2] = atan2(points[3 * i + 1] - mean[1], points[3 * i] - mean[0]);
    }
    if (points) {
        qsort(points, count, 3 * sizeof *points, compare_turns);
        visit(context, &(shape){"hull", 0, true, points, count, 3});
    }
    free(points);
}

void visit_shapes(const pp_result *raw, shape_visitor *visit, void *context)
{
    const view result = {.raw = raw};
    visit_ellipses(&result, visit, context);
    const field segments = field_of(&result, "segments");
    for (size_t k = 0; segments.reals && k < segments.extents[0]; k++) {
        visit(context, &(shape){"segment", k, false, segments.reals + 2 * k * segments.extents[2],
                                2, segments.extents[2]});
    }
    const field sizes = field_of(&result, "chain_sizes");
    const field vertices = field_of(&result, "chain_points");
    for (size_t k = 0, first = 0; k < sizes.count; first += (size_t)sizes.ints[k++]) {
        if (sizes.ints[k] > 2) {
            visit(context, &(shape){"chain", k, false, vertices.reals + first * vertices.extents[1],
                                    (size_t)sizes.ints[k], vertices.extents[1]});
        }
    }
    visit_rings(raw, visit, context);
    visit_hull(&result, visit, context);
}
