/* The covariance that each way of writing --errors gives a row. */
#include "support.h"

#include "handles/dataset.h"
#include "input/load.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A file of one row, with the coordinates in its first columns. */
typedef struct {
    const char *text, *errors;
    size_t dim;
    double expected[9];
} example;

static outcome load_example(const example *given, loaded *out)
{
    char path[] = "errors_XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    assert_true(fputs(given->text, file) >= 0);
    assert_int_equal(fclose(file), 0);
    const request asked = {
        .file = path,
        .flags =
            {[FLAG_COLUMNS] = given->dim == 2 ? "1,2" : "1,2,3", [FLAG_ERRORS] = given->errors},
        .depth = DEPTH_BY_NAME};
    const outcome status = load(&asked, out);
    assert_int_equal(remove(path), 0);
    return status;
}

static void check_examples(const example *examples)
{
    for (const example *given = examples; given->text; given++) {
        loaded source = {0};
        assert_int_equal(load_example(given, &source), DONE);
        for (size_t k = 0; k < given->dim * given->dim; k++) {
            assert_near(source.data->errors[k], given->expected[k], 1e-9);
        }
        loaded_release(&source);
    }
}

#define DIAGONAL(x, y, z)         \
    3,                            \
    {                             \
        x, 0, 0, 0, y, 0, 0, 0, z \
    }

TEST(standard_errors_go_to_the_axes_that_they_name)
{
    check_examples((example[]){
        {"lon,lat,depth,horizontalError,depthError\n7,46,5,2,3\n", "5,4", DIAGONAL(4, 4, 9)},
        {"lon,lat,depth,SEH,SEZ\n7,46,5,2,3\n", "seh,sez", DIAGONAL(4, 4, 9)},
        {"x,y,depth,ez,ey,ex\n7,46,5,1,2,3\n", "4,5,6", DIAGONAL(9, 4, 1)},
        {"x,y,depth,sd_x,sd_y,sd_depth\n7,46,5,1,2,3\n", "4,5,6", DIAGONAL(1, 4, 9)},
        {"lat,lon,depth,lat_err,lon_err,dep_err\n46,7,5,1,2,3\n", "4,5,6", DIAGONAL(4, 1, 9)},
        {"x,y,z,var_x,var_y,var_z\n7,46,5,1,2,3\n", "4,5,6", DIAGONAL(1, 2, 3)},
        {"lon,lat,horizontalError,depthError\n7,46,2,3\n", "3,4", 2, {4, 0, 0, 4}},
        {0}});
}

TEST(other_names_go_by_their_order)
{
    check_examples((example[]){{"x,y,precision\n7,46,2\n", "3", 2, {4, 0, 0, 4}},
                               {"x,y,z,a,b\n7,46,5,2,3\n", "a,b", DIAGONAL(4, 4, 9)},
                               {"lat,lon,depth,a,b,c\n46,7,5,1,2,3\n", "a,b,c", DIAGONAL(4, 1, 9)},
                               {"7,46,4,1,9\n", "3,4,5", 2, {4, 1, 1, 9}},
                               {0}});
}

TEST(a_covariance_may_come_in_any_order_and_count_upward)
{
    check_examples((example[]){{"x,y,depth,cxx,cyy,czz,cxy,cxz,cyz\n7,46,5,7,8,9,1,2,-3\n",
                                "4,5,6,7,8,9",
                                3,
                                {7, 1, 2, 1, 8, -3, 2, -3, 9}},
                               {"x,y,depth,nn,ee,uu,ne,eu,nu\n7,46,5,7,8,9,1,2,-3\n",
                                "4,5,6,7,8,9",
                                3,
                                {8, 1, -2, 1, 7, 3, -2, 3, 9}},
                               {0}});
}

TEST(units_come_from_names_and_formats)
{
    check_examples((example[]){
        {"lon,lat,depth,ex_m,ey_m,ez (km)\n7,46,5,1000,2000,3\n", "4,5,6", DIAGONAL(1, 4, 9)},
        {"x_m,y_m,depth_m,eh_km,ez\n7,46,5,0.002,3\n", "4,5", DIAGONAL(4, 4, 9)},
        {"lon,lat,cxx_m2,cxy_m2,cyy_m2\n7,46,4e6,1e6,9e6\n", "3,4,5", 2, {4, 1, 1, 9}},
        {0}});
}

TEST(a_row_that_lacks_an_error_is_kept_with_none)
{
    check_examples((example[]){{"x,y,z,eh,ez\n7,46,5,2,\n", "eh,ez", DIAGONAL(0, 0, 0)},
                               {"x,y,z,eh,ez\n7,46,5,0,3\n", "eh,ez", DIAGONAL(0, 0, 0)},
                               {"x,y,z,eh,ez\n7,46,5,-1,3\n", "eh,ez", DIAGONAL(0, 0, 0)},
                               {"x,y,z,eh,ez\n7,46,5,NaN,3\n", "eh,ez", DIAGONAL(0, 0, 0)},
                               {0}});
}

TEST(columns_that_leave_an_axis_without_an_error_are_refused)
{
    const example refused[] = {{"x,y,z,ex,ey\n7,46,5,1,2\n", "ex,ey", .dim = 3},
                               {"x,y,z,cxx,cyy,cxy\n7,46,5,4,9,1\n", "4,5,6", .dim = 3},
                               {"x,y,z,a\n7,46,5,1\n", "a", .dim = 3},
                               {"x,y,depthError\n7,46,1\n", "3", .dim = 2},
                               {"lon,lat,eh_deg\n7,46,0.01\n", "3", .dim = 2}};
    for (size_t i = 0; i < sizeof refused / sizeof refused[0]; i++) {
        loaded source = {0};
        assert_int_equal(load_example(&refused[i], &source), BAD_USAGE);
        loaded_release(&source);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(standard_errors_go_to_the_axes_that_they_name),
        cmocka_unit_test(other_names_go_by_their_order),
        cmocka_unit_test(a_covariance_may_come_in_any_order_and_count_upward),
        cmocka_unit_test(units_come_from_names_and_formats),
        cmocka_unit_test(a_row_that_lacks_an_error_is_kept_with_none),
        cmocka_unit_test(columns_that_leave_an_axis_without_an_error_are_refused),
    };
    return RUN_TESTS(tests);
}
