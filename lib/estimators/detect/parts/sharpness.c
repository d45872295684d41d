#include "estimators/detect/parts/sharpness.h"

#include "numeric/order.h"

#include <math.h>

/* At this many standard deviations a lone Gaussian is down to 4 %, and a box to nothing. */
#define CREST_FOOT 2.5
#define CREST_CONTRAST 1.7
#define LEAST_DIP 0.26 /* in radians: 15 degrees */
/* A core is at most this much as thick as its fringe, and lies within so many standard deviations
 * of it. The cores hold at least this share of the fringe's count. */
#define CORE_OVER_FRINGE 0.33
#define FRINGE_RADIUS 2.0
#define CORE_SHARE 0.5
/* Together they are at least this share of its length. */
#define CORE_COVER 0.25
/* A core has a direction of its own if it is this many times as long as thick. */
#define ELONGATED 2.5
/* A diffuse piece is this many times as thick as the usual one, and this share of the scale. */
#define DIFFUSE_OVER_USUAL 3.5
#define LEAST_DIFFUSE 0.012

bool pp_is_crest(const pp_scene *scene, size_t piece, size_t axis)
{
    const pp_piece *own = &pp_fit_pieces(scene->fit)[piece];
    const double thickness = pp_piece_thickness(own);
    /* Another feature may cross at any one place, so two of three along the piece are enough. */
    size_t falls = 0;
    for (int along = -1; along <= 1; along++) {
        double point[PP_SPACE] = {0};
        pp_piece_place(own, (double[PP_SPACE]){along}, point);
        const double top = pp_scene_intensity(scene, piece, point, thickness);
        double highest = 0;
        for (size_t side = 2 * axis; side < 2 * own->dim; side++) {
            double scores[PP_SPACE] = {along};
            scores[side / 2] = side % 2 ? CREST_FOOT : -CREST_FOOT;
            pp_piece_place(own, scores, point);
            highest = pp_max(highest, pp_scene_intensity(scene, piece, point, thickness));
        }
        falls += top > CREST_CONTRAST * highest;
    }
    return falls >= 2;
}

static bool is_core_of(const pp_piece *piece, const pp_piece *core, size_t axis)
{
    /* A trace on a map may be made of knots that are thinner than it. In space they make a zone. */
    const bool aligned = core->sds[axis - 1] > ELONGATED * core->sds[axis] &&
                         pp_piece_sd_along(core, piece->axes[axis]) < core->sds[axis - 1] / 2;
    return core->feature && pp_piece_thickness(core) < CORE_OVER_FRINGE * piece->sds[axis] &&
           (aligned || piece->dim == PP_SPACE) &&
           pp_piece_distance(piece, core->mean) < FRINGE_RADIUS * FRINGE_RADIUS;
}

bool pp_is_fringe(const pp_scene *scene, size_t begin, size_t end, size_t axis)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    const pp_graph *graph = &scene->neighbours;
    double own = 0;
    double cores = 0;
    double covered = 0;
    for (size_t k = begin; k < end; k++) {
        own += pieces[k].count;
        for (size_t i = graph->starts[k]; i < graph->starts[k + 1]; i++) {
            const pp_piece *other = &pieces[graph->neighbours[i]];
            if (is_core_of(&pieces[k], other, axis)) {
                cores += other->count;
                covered += other->sds[0] / pieces[k].sds[0] / (double)(end - begin);
            }
        }
    }
    return cores > CORE_SHARE * own && covered > CORE_COVER;
}

double pp_usual_scatter(const pp_scene *scene, size_t axis)
{
    const pp_piece *pieces = pp_fit_pieces(scene->fit);
    pp_ranked *order = PP_NEW(scene->memory, pp_ranked, scene->fit->pieces.count);
    size_t count = 0;
    double total = 0;
    for (size_t k = 0; k < scene->fit->pieces.count && order; k++) {
        if (pieces[k].feature &&
            (pieces[k].band || pieces[k].sds[axis - 1] > ELONGATED * pieces[k].sds[axis])) {
            order[count++] = (pp_ranked){pieces[k].sds[axis], k};
            total += pieces[k].count;
        }
    }
    pp_sort_ranked(order, count);
    double above = 0;
    for (size_t i = 0; i < count; i++) {
        above += pieces[order[i].index].count;
        if (2 * above >= total) {
            return order[i].score;
        }
    }
    return INFINITY;
}

double pp_least_diffuse_scatter(const pp_scene *scene, size_t axis)
{
    return pp_max(DIFFUSE_OVER_USUAL * pp_usual_scatter(scene, axis),
                  LEAST_DIFFUSE * scene->fit->grid.scale);
}

bool pp_is_layer(const pp_scene *scene, const pp_piece *piece)
{
    return scene->fit->grid.frame.has_depth && fabs(piece->axes[2][2]) > cos(LEAST_DIP);
}
