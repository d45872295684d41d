#include "output/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With so many, an edge strays from the ellipse by under a thousandth of the longer semi-axis. */
enum { ELLIPSE_POINTS = 96 };

/* The size of an ellipse whose method gives no boundary. It holds 86 % of a Gaussian's points. */
#define ELLIPSE_DEVIATIONS 2

typedef struct {
    view result;
    shape_visitor *visit;
    void *context;
    bool *is_whole; /* cleared if memory runs out */
} tour;

/* Visits the shapes that one field describes. */
typedef void field_visitor(const tour *self, const field *source);

static void visit_role(const tour *self, pp_role role, field_visitor *visit_field)
{
    for (size_t i = 0; i < count_fields(&self->result); i++) {
        const field source = field_at(&self->result, i);
        if (source.role == role) {
            visit_field(self, &source);
        }
    }
}

/* `axis` is the direction of the semi-axis a. */
static void visit_ellipse(const tour *self, const field *centres, size_t k, const double *axis,
                          double a, double b)
{
    const double *centre = centres->reals + 2 * k;
    double points[2 * ELLIPSE_POINTS];
    for (size_t i = 0; i < ELLIPSE_POINTS; i++) {
        const double turn = 2 * M_PI * (double)i / ELLIPSE_POINTS;
        points[2 * i] = centre[0] + a * cos(turn) * axis[0] - b * sin(turn) * axis[1];
        points[2 * i + 1] = centre[1] + a * cos(turn) * axis[1] + b * sin(turn) * axis[0];
    }
    if (b > 0) {
        self->visit(self->context, &(shape){SHAPE_ELLIPSE,
                                            {"ellipse"},
                                            field_extent(centres),
                                            k,
                                            true,
                                            points,
                                            ELLIPSE_POINTS,
                                            .dim = 2});
    }
}

static bool is_in_the_plane(const field *points)
{
    return points->rank == 2 && points->extents[1] == 2;
}

static void visit_ellipses_on_axes(const tour *self, const field *axes)
{
    const field centres = field_subject(&self->result, axes);
    const double *semi_axes = field_about(&self->result, axes, PP_ROLE_SEMI_AXIS).reals;
    const double *variances = field_about(&self->result, axes, PP_ROLE_VARIANCE).reals;
    for (size_t k = 0; is_in_the_plane(&centres) && k < centres.extents[0]; k++) {
        const double *axis = axes->reals + 4 * k;
        if (semi_axes) {
            visit_ellipse(self, &centres, k, axis, semi_axes[2 * k], semi_axes[2 * k + 1]);
        } else if (variances) {
            visit_ellipse(self, &centres, k, axis, ELLIPSE_DEVIATIONS * sqrt(variances[2 * k]),
                          ELLIPSE_DEVIATIONS * sqrt(variances[2 * k + 1]));
        }
    }
}

/* For a method that gives no axes. They are the eigenvectors of the matrix. */
static void visit_ellipses_of_covariances(const tour *self, const field *covariances)
{
    const field centres = field_subject(&self->result, covariances);
    if (!is_in_the_plane(&centres) ||
        field_about(&self->result, &centres, PP_ROLE_DIRECTION).name) {
        return;
    }
    for (size_t k = 0; k < centres.extents[0]; k++) {
        const double *matrix = covariances->reals + 4 * k;
        const double mean = (matrix[0] + matrix[3]) / 2;
        const double gap = hypot(matrix[0] - mean, matrix[1]);
        const double angle = atan2(matrix[1], matrix[0] - mean) / 2;
        visit_ellipse(self, &centres, k, (double[]){cos(angle), sin(angle)},
                      ELLIPSE_DEVIATIONS * sqrt(mean + gap),
                      ELLIPSE_DEVIATIONS * sqrt(fmax(mean - gap, 0)));
    }
}

static void visit_segments(const tour *self, const field *segments)
{
    const int64_t *planes = field_about(&self->result, segments, PP_ROLE_PLANE).ints;
    const size_t dim = segments->extents[2];
    for (size_t k = 0; k < segments->extents[0]; k++) {
        self->visit(self->context, &(shape){SHAPE_SEGMENT,
                                            {"segment"},
                                            field_extent(segments),
                                            k,
                                            false,
                                            segments->reals + 2 * k * dim,
                                            2,
                                            dim,
                                            planes ? planes + 2 * k : NULL});
    }
}

/* In a result that has segments, a path of one edge would only repeat one of them. */
static void visit_paths(const tour *self, const field *sizes)
{
    const field vertices = field_subject(&self->result, sizes);
    const size_t fewest = field_with_role(&self->result, PP_ROLE_SEGMENT, NULL).name ? 3 : 2;
    shape path = {SHAPE_PATH, word_before(sizes->name, '_'), field_extent(sizes),
                  .points = vertices.reals, .dim = vertices.extents[1]};
    for (; path.owner < sizes->count; path.owner++) {
        path.count = (size_t)sizes->ints[path.owner];
        if (path.count >= fewest) {
            self->visit(self->context, &path);
        }
        path.points += path.count * path.dim;
    }
}

/* Says what the pieces that a field lists belong to: to the row or the label that another field
 * gives for each, or else to nothing but themselves. So do those that have a centre of their own.
 */
typedef struct {
    field numbers;
    word extent;
} ownership;

static ownership find_owners(const tour *self, const field *pieces)
{
    const word own = field_extent(pieces);
    const field rows = field_with_role(&self->result, PP_ROLE_ROW, own.text);
    const field labels = field_with_role(&self->result, PP_ROLE_LABEL, own.text);
    if (rows.name) {
        return (ownership){rows, {"rows"}};
    }
    if (labels.name && !field_with_role(&self->result, PP_ROLE_POSITION, own.text).name) {
        const field labelled = field_subject(&self->result, &labels);
        return (ownership){labels, labelled.name ? field_extent(&labelled) : (word){"features"}};
    }
    return (ownership){.extent = own};
}

static size_t owner_of(const ownership *owners, size_t piece)
{
    if (!owners->numbers.name) {
        return piece;
    }
    return (size_t)owners->numbers.ints[piece] - (owners->numbers.role == PP_ROLE_LABEL);
}

static void visit_rings_of(const tour *self, const field *sizes)
{
    const field vertices = field_subject(&self->result, sizes);
    const ownership owners = find_owners(self, sizes);
    shape ring = {SHAPE_OUTLINE,
                  {"outline"},
                  owners.extent,
                  .closed = true,
                  .points = vertices.reals,
                  .dim = vertices.extents[1]};
    if (owners.numbers.role == PP_ROLE_ROW) {
        ring.kind = SHAPE_CELL;
        ring.name = (word){"cell"};
    }
    for (size_t r = 0; r < sizes->count; r++) {
        ring.owner = owner_of(&owners, r);
        ring.count = (size_t)sizes->ints[r];
        if (ring.count > 0) {
            self->visit(self->context, &ring);
        }
        ring.points += ring.count * ring.dim;
    }
}

/* Where some things are paths and others rings, those that are neither are shown by a point. */
static void visit_centres(const tour *self, const field *ring_sizes)
{
    const word owners = field_extent(ring_sizes);
    const field path_sizes = field_with_role(&self->result, PP_ROLE_PATH_SIZE, owners.text);
    const field centres = field_with_role(&self->result, PP_ROLE_POSITION, owners.text);
    for (size_t k = 0; centres.name && k < path_sizes.count; k++) {
        const size_t dim = centres.extents[1];
        if (path_sizes.ints[k] == 0 && ring_sizes->ints[k] == 0) {
            self->visit(self->context, &(shape){SHAPE_CENTRE,
                                                {"centre"},
                                                owners,
                                                k,
                                                false,
                                                centres.reals + k * dim,
                                                1,
                                                .dim = dim});
        }
    }
}

/* Each as it is seen from above, anticlockwise in the first two coordinates. A mesh that has an
 * outline is shown by that alone. */
static void visit_triangles(const tour *self, const field *triangles)
{
    const field vertices = field_subject(&self->result, triangles);
    const ownership owners = find_owners(self, triangles);
    if (field_with_role(&self->result, PP_ROLE_RING_SIZE, owners.extent.text).name) {
        return;
    }
    for (size_t t = 0; t < triangles->extents[0] && vertices.extents[1] >= 2; t++) {
        const double *corners[3];
        for (size_t i = 0; i < 3; i++) {
            corners[i] = vertices.reals + (size_t)triangles->ints[3 * t + i] * vertices.extents[1];
        }
        const double *a = corners[0];
        const bool clockwise = (corners[1][0] - a[0]) * (corners[2][1] - a[1]) <
                               (corners[1][1] - a[1]) * (corners[2][0] - a[0]);
        const double *b = corners[clockwise ? 2 : 1];
        const double *c = corners[clockwise ? 1 : 2];
        const double points[] = {a[0], a[1], b[0], b[1], c[0], c[1]};
        self->visit(self->context, &(shape){SHAPE_TRIANGLE,
                                            {"triangle"},
                                            owners.extent,
                                            owner_of(&owners, t),
                                            true,
                                            points,
                                            3,
                                            .dim = 2});
    }
}

static int compare_turns(const void *a, const void *b)
{
    const double difference = ((const double *)a)[2] - ((const double *)b)[2];
    return (difference > 0) - (difference < 0);
}

/* The vertices, by their angle about their mean. */
static void visit_hull(const tour *self, const field *corners)
{
    const size_t count = is_in_the_plane(corners) ? corners->extents[0] : 0;
    if (count < 3) {
        return;
    }
    double *points = calloc(3 * count, sizeof *points); /* x, y and the angle */
    if (!points) {
        *self->is_whole = false;
        return;
    }
    double mean[2] = {0, 0};
    for (size_t i = 0; i < 2 * count; i++) {
        mean[i % 2] += corners->reals[i] / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        memcpy(points + 3 * i, corners->reals + 2 * i, 2 * sizeof *points);
        points[3 * i + 2] = atan2(points[3 * i + 1] - mean[1], points[3 * i] - mean[0]);
    }
    qsort(points, count, 3 * sizeof *points, compare_turns);
    self->visit(self->context,
                &(shape){SHAPE_HULL, {"hull"}, {"features"}, 0, true, points, count, .dim = 3});
    free(points);
}

void visit_rings(const pp_result *raw, shape_visitor *visit, void *context)
{
    visit_role(&(tour){{.raw = raw}, visit, context, NULL}, PP_ROLE_RING_SIZE, visit_rings_of);
}

bool visit_shapes(const pp_result *raw, shape_visitor *visit, void *context)
{
    bool is_whole = true;
    const tour self = {{.raw = raw}, visit, context, &is_whole};
    visit_role(&self, PP_ROLE_DIRECTION, visit_ellipses_on_axes);
    visit_role(&self, PP_ROLE_COVARIANCE, visit_ellipses_of_covariances);
    visit_role(&self, PP_ROLE_SEGMENT, visit_segments);
    visit_role(&self, PP_ROLE_PATH_SIZE, visit_paths);
    visit_role(&self, PP_ROLE_RING_SIZE, visit_rings_of);
    visit_role(&self, PP_ROLE_RING_SIZE, visit_centres);
    visit_role(&self, PP_ROLE_TRIANGLE, visit_triangles);
    visit_role(&self, PP_ROLE_HULL_VERTEX, visit_hull);
    return is_whole;
}
