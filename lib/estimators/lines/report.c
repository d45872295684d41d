#include "estimators/lines/report.h"

#include "estimators/lines/motion.h"
#include "geometry/neighbours/coincident.h"
#include "numeric/order.h"

/* Fewer members than this may share a value by chance, and get no warning. */
enum { FEWEST_TIED = 5 };

/* A line's members, and what is fitted to them as they were recorded. */
typedef struct {
    const pp_line *line;
    size_t first, count; /* in the list of members */
    size_t distinct;
    pp_strip fit; /* as pp_strip_fit gives it */
} fitted_line;

static pp_offset offset_of(const pp_plane *plane, const pp_strip *strip, size_t point)
{
    const double *coords = pp_point(plane->recorded, point);
    return pp_strip_offset(strip, coords[0], coords[1]);
}

/* Adds the line's points to `members`, a list of double, in rising order. A copy is a member, but
 * does not weigh in the fit. */
static fitted_line fit_line(const pp_line *line, pp_offset *found, pp_list *members)
{
    const pp_plane *plane = line->plane;
    fitted_line self = {line, members->count, 0, pp_strip_gather(&line->strip, &plane->tree, found),
                        line->strip};
    pp_offset_sums sums = {0};
    for (size_t i = 0; i < self.distinct; i++) {
        uint32_t point = plane->tree.rows[found[i].position];
        pp_offset_sums_add(&sums, offset_of(plane, &line->strip, point), 1);
        for (; point != PP_NO_POINT; point = plane->next_copy[point]) {
            PP_PUSH(members, double, point);
        }
    }
    self.count = members->count - self.first;
    if (self.count > 0) {
        pp_sort_reals((double *)members->items + self.first, self.count);
        self.fit = pp_strip_fit(&line->strip, &sums);
    }
    return self;
}

static bool has_member(const fitted_line *self, const double *members, double point)
{
    const size_t place = pp_count_below(members + self->first, self->count, point);
    return place < self->count && members[self->first + place] == point;
}

/* Writes the ends of the segment, which are the outermost members projected onto the line. A
 * coordinate outside the plane is fitted by least squares against the distance along the line.
 * Chance members could be anywhere in it, so only those of the `partner` count, if there is one. */
static void find_ends(const fitted_line *self, const fitted_line *partner, pp_points points,
                      const double *all_members, double *ends)
{
    const pp_plane *plane = self->line->plane;
    const size_t other = points.dim == 3 ? 3 - plane->axes[0] - plane->axes[1] : 0;
    const double *members = all_members + self->first;
    const double base = pp_point(points, (size_t)members[0])[other];
    double reach[2] = {INFINITY, -INFINITY};
    pp_offset_sums sums = {0};
    for (size_t i = 0; i < self->count; i++) {
        const double along = offset_of(plane, &self->fit, (size_t)members[i]).along;
        reach[0] = pp_min(reach[0], along);
        reach[1] = pp_max(reach[1], along);
        pp_offset_sums_add(
            &sums, (pp_offset){along, pp_point(points, (size_t)members[i])[other] - base, 0},
            !partner || has_member(partner, all_members, members[i]));
    }
    const double mean = sums.along / sums.weight;
    const double spread = sums.along_along - mean * sums.along;
    const double slope = spread > 1e-30 ? (sums.along_across - mean * sums.across) / spread : 0;
    for (size_t end = 0; end < 2; end++) {
        double *out = ends + end * points.dim;
        double point[2];
        pp_strip_point(&self->fit, reach[end], 0, point);
        out[other] = base + sums.across / sums.weight + slope * (reach[end] - mean);
        for (size_t j = 0; j < 2; j++) {
            out[plane->axes[j]] = plane->origin[j] + plane->scales[j] * point[j];
        }
    }
}

/* The factor by which a length in this direction grows in the data's units. */
static double stretch_of(const pp_plane *plane, const double *direction)
{
    return hypot(plane->scales[0] * direction[0], plane->scales[1] * direction[1]);
}

static void report_shape(const fitted_line *self, size_t k, pp_result *result)
{
    const pp_plane *plane = self->line->plane;
    const double *direction = self->fit.direction;
    const double *ends = pp_result_reals(result, "segments") + 2 * k * result->dim;
    const double *far = ends + result->dim;
    const double across = plane->scales[0] * plane->scales[1] / stretch_of(plane, direction);
    const double degrees =
        atan2(plane->scales[1] * direction[1], plane->scales[0] * direction[0]) * 180 / PP_PI;
    pp_result_reals(result, "angles")[k] = fmod(degrees + 360, 180);
    pp_result_reals(result, "lengths")[k] = hypot(far[plane->axes[0]] - ends[plane->axes[0]],
                                                  far[plane->axes[1]] - ends[plane->axes[1]]);
    pp_result_reals(result, "widths")[k] = 2 * self->line->strip.half_width * across;
    pp_result_reals(result, "scatters")[k] = self->fit.half_width * across;
    pp_result_reals(result, "p_values")[k] = exp(pp_min(self->line->log_p, 0));
    pp_result_reals(result, "expected_counts")[k] = self->line->expected;
    pp_result_ints(result, "counts")[k] = (int64_t)self->count;
    pp_result_ints(result, "planes")[2 * k] = (int64_t)plane->axes[0] + 1;
    pp_result_ints(result, "planes")[2 * k + 1] = (int64_t)plane->axes[1] + 1;
}

static void report_motion(const fitted_line *self, size_t time, size_t k, pp_result *result)
{
    const pp_motion motion = time == PP_NO_TIME
                                 ? (pp_motion){.kind = "line"}
                                 : pp_motion_of(self->line, &self->fit, self->distinct, time,
                                                pp_model_real(&result->model, "confidence"));
    pp_result_texts(result, "kinds")[k] = motion.kind;
    pp_result_reals(result, "speeds")[k] = motion.speed;
    pp_result_reals(result, "speed_bounds")[2 * k] = motion.bounds[0];
    pp_result_reals(result, "speed_bounds")[2 * k + 1] = motion.bounds[1];
}

/* A point on several lines has the label of the most significant. */
static void report_members(const fitted_line *self, const pp_dataset *data, const double *members,
                           size_t k, pp_result *result)
{
    const double share = pp_max(1 - self->line->expected / (double)self->distinct, 0);
    const bool detected = pp_is_detected(share, pp_model_real(&result->model, "threshold"));
    double *probability = pp_result_reals(result, "probability");
    int64_t *label = pp_result_ints(result, "label");
    int64_t *rows = pp_result_ints(result, "members") + self->first;
    for (size_t i = 0; i < self->count; i++) {
        const size_t point = (size_t)members[i];
        rows[i] = (int64_t)pp_dataset_row(data, point);
        probability[point] = pp_max(probability[point], share);
        if (label[point] == 0 && detected) {
            label[point] = (int64_t)k + 1;
        }
    }
}

/* On a crowded grid the copies of a place are spread apart, and a line may take only some. The
 * place then has the best label and probability of any of them. */
static pp_status label_copies_alike(pp_arena *memory, pp_points points, pp_result *result,
                                    pp_error *err)
{
    uint32_t *first = PP_NEW(memory, uint32_t, points.n);
    if (!first) {
        return PP_FAIL_MEMORY(err);
    }
    size_t distinct = 0;
    PP_TRY(pp_find_coincident(points, first, &distinct, err));
    double *probability = pp_result_reals(result, "probability");
    int64_t *label = pp_result_ints(result, "label");
    for (size_t i = 0; i < points.n; i++) {
        probability[first[i]] = pp_max(probability[first[i]], probability[i]);
        if (label[i] > 0 && (label[first[i]] == 0 || label[i] < label[first[i]])) {
            label[first[i]] = label[i];
        }
    }
    for (size_t i = 0; i < points.n; i++) {
        probability[i] = probability[first[i]];
        label[i] = label[first[i]];
    }
    return PP_OK;
}

/* Returns the coordinate in which most members have exactly one value, though it is not rounded
 * coarsely enough to explain that, or SIZE_MAX if there is none. The value is found by the majority
 * vote of Boyer and Moore.
 */
static size_t find_tied_axis(const fitted_line *self, pp_points points, const double *members,
                             double *value)
{
    for (size_t j = 0; j < 2; j++) {
        const size_t axis = self->line->plane->axes[j];
        size_t lead = 0;
        size_t tied = 0;
        for (size_t i = 0; i < self->count; i++) {
            const double x = pp_point(points, (size_t)members[i])[axis];
            if (lead == 0) {
                *value = x;
            }
            lead = x == *value ? lead + 1 : lead - 1;
        }
        for (size_t i = 0; i < self->count; i++) {
            tied += pp_point(points, (size_t)members[i])[axis] == *value;
        }
        if (tied >= FEWEST_TIED && 2 * tied > self->count) {
            return axis;
        }
    }
    return SIZE_MAX;
}

static void warn_of_tied_values(const fitted_line *lines, size_t count, pp_points points,
                                const double *members, pp_result *result)
{
    size_t tied_lines = 0;
    size_t first = 0;
    size_t axis = 0;
    double value = 0;
    for (size_t k = count; k-- > 0;) {
        double found_value = 0;
        const size_t found =
            find_tied_axis(&lines[k], points, members + lines[k].first, &found_value);
        if (found != SIZE_MAX) {
            tied_lines++;
            first = k;
            axis = found;
            value = found_value;
        }
    }
    if (tied_lines > 0) {
        pp_result_warn(
            result,
            "On %zu of the lines most points have exactly the same value, such as %.10g in "
            "coordinate %zu on line %zu. Rounding, or a default such as a fixed depth, may "
            "be the cause.",
            tied_lines, value, axis + 1, first + 1);
    }
}

/* Members are in rising order. */
static size_t count_shared(const fitted_line *a, const fitted_line *b, const double *members)
{
    size_t shared = 0;
    for (size_t i = a->first, j = b->first; i < a->first + a->count && j < b->first + b->count;) {
        const double x = members[i];
        const double y = members[j];
        shared += x == y;
        i += x <= y;
        j += y <= x;
    }
    return shared;
}

/* Returns the number of the line in the other plane that shares most points with line k. Returns 0
 * unless they share half of the smaller line's points. */
static int64_t find_confirmation(const fitted_line *lines, size_t count, size_t k,
                                 const double *members)
{
    size_t most = 0;
    int64_t partner = 0;
    for (size_t i = 0; i < count; i++) {
        if (lines[i].line->plane == lines[k].line->plane) {
            continue;
        }
        const size_t shared = count_shared(&lines[k], &lines[i], members);
        if (shared > most && 2 * shared >= pp_min_size(lines[k].count, lines[i].count)) {
            most = shared;
            partner = (int64_t)i + 1;
        }
    }
    return partner;
}

static void report_rejections(const pp_list *rejections, pp_result *result)
{
    *pp_result_ints(result, "n_strips") = (int64_t)rejections->count;
    double *centres = pp_result_reals(result, "strip_centres");
    double *angles = pp_result_reals(result, "strip_angles");
    double *criticals = pp_result_reals(result, "strip_critical_counts");
    int64_t *planes = pp_result_ints(result, "strip_planes");
    int64_t *counts = pp_result_ints(result, "strip_counts");
    for (size_t i = 0; i < rejections->count; i++) {
        const pp_rejection *strip = (const pp_rejection *)rejections->items + i;
        const pp_plane *plane = strip->line.plane;
        for (size_t j = 0; j < 2; j++) {
            centres[2 * i + j] = plane->origin[j] + plane->scales[j] * strip->line.strip.centre[j];
            planes[2 * i + j] = (int64_t)plane->axes[j] + 1;
        }
        for (size_t j = 0; j < 3; j++) {
            counts[3 * i + j] = (int64_t)strip->counts[j];
        }
        angles[i] = strip->degrees;
        criticals[i] = strip->critical;
    }
}

/* Fits the lines, and returns them with the most significant first. Each runs forward in time, or
 * else in its plane's first coordinate. */
static fitted_line *fit_lines(pp_arena *memory, size_t n, size_t time, const pp_list *lines,
                              pp_list *members)
{
    const pp_line *items = lines->items;
    fitted_line *fitted = PP_NEW(memory, fitted_line, lines->count);
    pp_ranked *order = PP_NEW(memory, pp_ranked, lines->count);
    pp_offset *found = PP_NEW(memory, pp_offset, lines->count > 0 ? n : 0);
    if (memory->failed) {
        return NULL;
    }
    for (size_t k = 0; k < lines->count; k++) {
        order[k] = (pp_ranked){-items[k].log_p, k};
    }
    pp_sort_ranked(order, lines->count);
    for (size_t k = 0; k < lines->count; k++) {
        fitted[k] = fit_line(&items[order[k].index], found, members);
        double *direction = fitted[k].fit.direction;
        if (direction[fitted[k].line->plane->axes[1] == time] < 0) {
            direction[0] = -direction[0];
            direction[1] = -direction[1];
        }
    }
    return memory->failed ? NULL : fitted;
}

pp_status pp_lines_report(pp_arena *memory, const pp_dataset *data, size_t time,
                          const pp_list *lines, const pp_list *rejections, pp_result *result,
                          pp_error *err)
{
    pp_list list = {.memory = memory};
    const fitted_line *fitted = fit_lines(memory, data->points.n, time, lines, &list);
    if (!fitted) {
        return PP_FAIL_MEMORY(err);
    }
    const pp_extent extents[] = {
        {"features", lines->count}, {"members", list.count}, {"strips", rejections->count}, {0}};
    PP_TRY(pp_result_allocate(result, extents, err));
    *pp_result_ints(result, "n_features") = (int64_t)lines->count;
    const double *members = list.items;
    for (size_t k = 0; members && k < lines->count; k++) {
        const fitted_line *line = &fitted[k];
        const int64_t partner =
            result->dim == 3 ? find_confirmation(fitted, lines->count, k, members) : 0;
        pp_result_ints(result, "confirmed_by")[k] = partner;
        find_ends(line, partner > 0 ? &fitted[partner - 1] : NULL, data->points, members,
                  pp_result_reals(result, "segments") + 2 * k * result->dim);
        report_shape(line, k, result);
        report_motion(line, time, k, result);
        report_members(line, data, members + line->first, k, result);
    }
    warn_of_tied_values(fitted, members ? lines->count : 0, data->points, members, result);
    report_rejections(rejections, result);
    return lines->count > 0 ? label_copies_alike(memory, data->points, result, err) : PP_OK;
}
