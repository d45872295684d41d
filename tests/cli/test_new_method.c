/* A method that the program has never heard of gets degrees, shapes, GeoJSON and a report from
 * the roles of its fields. */
#include "support.h"

#include "degrees.h"
#include "handles/result.h"
#include "output/geojson.h"
#include "output/shapes.h"
#include "reports/reports.h"

#include <stdio.h>
#include <unistd.h>

static const pp_option options[] = {PP_COMMON_OPTIONS, {0}};

static const pp_field fields[] = {
    PP_COMMON_FIELDS,
    {"n_parts", PP_TYPE_INT, "", "", .role = PP_ROLE_PLAIN},
    {"centres", PP_TYPE_REAL, "parts,dim", "", .role = PP_ROLE_POSITION},
    {"spreads", PP_TYPE_REAL, "parts,dim,dim", "", .role = PP_ROLE_COVARIANCE,
     .subject = "centres"},
    {"strikes", PP_TYPE_REAL, "parts", "", .role = PP_ROLE_STRIKE, .subject = "centres"},
    {"dips", PP_TYPE_REAL, "parts", "", .role = PP_ROLE_DIP, .subject = "strikes"},
    {"thicknesses", PP_TYPE_REAL, "parts", "", .role = PP_ROLE_LENGTH},
    {"part_counts", PP_TYPE_INT, "parts", "", .role = PP_ROLE_COUNT},
    {"trace_sizes", PP_TYPE_INT, "parts", "", .role = PP_ROLE_PATH_SIZE, .subject = "trace_points"},
    {"trace_points", PP_TYPE_REAL, "vertices,dim", "", .role = PP_ROLE_POSITION},
    {"mesh", PP_TYPE_INT, "triangles,3", "", .role = PP_ROLE_TRIANGLE, .subject = "trace_points"},
    {"mesh_parts", PP_TYPE_INT, "triangles", "", .role = PP_ROLE_LABEL, .subject = "centres"},
    {0},
};

/* Two parts. The first has only an ellipse. The second has a trace through the three points, and a
 * triangle on them that runs clockwise. */
static pp_status fit_parts(const pp_job *job, pp_arena *memory, const pp_model *model,
                           const pp_dataset *data, pp_result *result)
{
    (void)memory;
    (void)model;
    const size_t dim = result->dim;
    PP_TRY(pp_result_allocate(
        result, (pp_extent[]){{"parts", 2}, {"vertices", 3}, {"triangles", 1}, {0}}, job->err));
    *pp_result_ints(result, "n_parts") = 2;
    memcpy(pp_result_reals(result, "centres"), data->points.coords, 2 * dim * sizeof(double));
    memcpy(pp_result_reals(result, "spreads"), (double[]){5, 4, 4, 5}, 4 * sizeof(double));
    pp_result_reals(result, "strikes")[1] = 179;
    pp_result_reals(result, "thicknesses")[1] = 2.5;
    pp_result_ints(result, "part_counts")[1] = 3;
    pp_result_ints(result, "trace_sizes")[1] = 3;
    memcpy(pp_result_reals(result, "trace_points"), data->points.coords, 3 * dim * sizeof(double));
    memcpy(pp_result_ints(result, "mesh"), (int64_t[]){0, 2, 1}, 3 * sizeof(int64_t));
    *pp_result_ints(result, "mesh_parts") = 2;
    return PP_OK;
}

static const pp_method method = {"parts", "", options, fields, .fit = fit_parts};

typedef struct {
    loaded source;
    pp_result *result;
    view shown;
} run;

/* The points lie at the centre of the projection, 300 km east of it, and 300 km north. */
static run fit_about_20_east_60_north(size_t dim)
{
    double coords[9] = {0};
    coords[dim] = coords[2 * dim + 1] = 300;
    run self = {.source = {.north = 1, .unit = "km"}};
    pp_dataset *data = dataset_of((pp_points){coords, 3, dim});
    assert_ok(pp_projection_create((double[]){20, 60}, 1, 0, &self.source.projection, NULL));
    assert_ok(pp_model_fit(&(pp_model){.method = &method}, data, NULL, &self.result, NULL));
    assert_int_equal(view_in_degrees(&self.source, self.result, &self.shown), DONE);
    pp_dataset_destroy(data);
    return self;
}

static void release(run *self)
{
    view_release(&self->shown);
    pp_result_destroy(self->result);
    pp_projection_destroy(self->source.projection);
}

/* Closes the file. */
static const char *text_in(FILE *file)
{
    enum { ROOM = 1 << 16 };
    char *text = SCRATCH(char, ROOM);
    rewind(file);
    assert_in_range(fread(text, 1, ROOM, file), 1, ROOM - 1);
    assert_int_equal(fclose(file), 0);
    return text;
}

/* The meridians converge by 4.7 degrees there, which takes the strike past 180. */
TEST(a_strike_keeps_its_sense_only_where_it_dips)
{
    for (size_t dim = 2; dim <= 3; dim++) {
        run self = fit_about_20_east_60_north(dim);
        assert_near(field_of(&self.shown, "strikes").reals[1], dim == 3 ? 183.7 : 3.7, 0.1);
        assert_near(field_of(&self.shown, "trace_points").reals[2 * dim + 1], 62.7, 0.1);
        release(&self);
    }
}

TEST(its_shapes_and_their_properties_reach_geojson)
{
    run self = fit_about_20_east_60_north(2);
    char path[] = "new_method_XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    assert_int_equal(geojson_write(path, &self.source, &self.shown), DONE);
    const char *text = text_in(fopen(path, "r"));
    assert_int_equal(remove(path), 0);
    assert_mentions(text, "{\"kind\":\"ellipse\",\"part\":1,");
    assert_mentions(text, "{\"kind\":\"trace\",\"part\":2,\"strike\":3.6");
    assert_mentions(
        text, "\"dip\":0,\"thickness\":2.5,\"count\":3},\"geometry\":{\"type\":\"LineString\"");
    assert_mentions(text, "{\"kind\":\"triangle\",\"part\":2,");
    assert_null(strstr(text, "\"trace\",\"part\":1"));
    release(&self);
}

/* The matrix has variances of 9 along the diagonal and 1 across it. */
static void check_ellipse(void *count, const shape *found)
{
    for (size_t i = 0; found->kind == SHAPE_ELLIPSE && i < found->count; i++) {
        const double *point = found->points + 2 * i;
        assert_near(pow(point[0] + point[1], 2) / 18 + pow(point[0] - point[1], 2) / 2, 4, 1e-9);
    }
    *(size_t *)count += found->kind == SHAPE_ELLIPSE;
}

TEST(a_covariance_is_drawn_at_two_standard_deviations)
{
    run self = fit_about_20_east_60_north(2);
    size_t count = 0;
    visit_shapes(self.result, check_ellipse, &count);
    assert_int_equal(count, 1);
    release(&self);
}

TEST(its_report_lists_the_parts_and_not_the_vertices)
{
    run self = fit_about_20_east_60_north(3);
    FILE *file = tmpfile();
    write_generic(file, &self.shown);
    const char *text = text_in(file);
    assert_mentions(
        text, "n_parts: 2\n\nparts      strikes         dips  thicknesses  part_counts  centres\n");
    assert_mentions(text, "  3  (25.36");
    assert_null(strstr(text, "vertices"));
    assert_null(strstr(text, "triangles"));
    release(&self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_strike_keeps_its_sense_only_where_it_dips),
        cmocka_unit_test(its_shapes_and_their_properties_reach_geojson),
        cmocka_unit_test(a_covariance_is_drawn_at_two_standard_deviations),
        cmocka_unit_test(its_report_lists_the_parts_and_not_the_vertices),
    };
    return RUN_TESTS(tests);
}
