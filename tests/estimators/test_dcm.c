#include "support.h"

#include "estimators/dcm/votes.h"

/* The paper's simulation, on the unit square. */
static pp_points two_clusters(size_t clutter, uint64_t seed)
{
    const pp_points points = uniform_points(500 + clutter, 2, seed);
    plant_afresh(points, (planted){0, 250, 0.35, 0.35, PP_PI / 2, 0.1, 0.05}, (uint32_t)seed);
    plant_afresh(points, (planted){250, 250, 0.6, 0.6, 0, 0.09, 0.05}, (uint32_t)seed);
    return points;
}

TEST(votes_equal_brute_force_at_any_radius)
{
    const pp_points points = uniform_points(700, 3, 1);
    pp_kdtree tree;
    assert_ok(pp_kdtree_build(&(pp_job){0}, scratch_arena(), points, &tree));
    uint8_t labels[700];
    for (size_t i = 0; i < 700; i++) {
        labels[i] = (uint8_t)(tree.rows[i] % 3);
    }
    const double radii[] = {0, 0.1, 0.6, 2};
    pp_label_counts label_counts = {&tree, 0, 3, labels,
                                    SCRATCH(uint32_t, 3 * pp_kdtree_nodes_for(700))};
    pp_label_counts_update(&label_counts);
    for (size_t i = 0; i < 700; i++) {
        double votes[3] = {0};
        label_counts.radius = radii[i % 4];
        pp_label_counts_near(&label_counts, &(pp_candidate_nodes){0}, i, votes);
        for (size_t row = 0; row < 700; row++) {
            votes[row % 3] -=
                pp_squared_distance(pp_point(points, row), pp_point(points, tree.rows[i]), 3) <=
                label_counts.radius * label_counts.radius;
        }
        assert_near(pp_dot(votes, votes, 3), 0, 0);
    }
}

static double gaussian(const pp_result *result, size_t k, const double *point)
{
    const double *c = reals_of(result, "covariances") + 4 * k;
    const double x = point[0] - reals_of(result, "means")[2 * k];
    const double y = point[1] - reals_of(result, "means")[2 * k + 1];
    const double determinant = c[0] * c[3] - c[1] * c[1];
    return exp(-(c[3] * x * x - 2 * c[1] * x * y + c[0] * y * y) / (2 * determinant)) /
           (2 * PP_PI * sqrt(determinant));
}

/* Equations 13 to 18, 22 and 24, by brute force. A radius of -1 stands for overall proportions. */
static void check_fixed_point(const char *options, double radius, double alpha)
{
    const pp_points points = two_clusters(500, 1);
    const pp_result *result = fit("dcm", options, points);
    const int64_t *labels = ints_of(result, "class");
    assert_string_equal(text_of(result, "status", 0), "converged");
    double mncl = 0;
    double sums[3][2] = {{0}};
    for (size_t i = 0; i < points.n; i++) {
        const double start = radius < 0 ? 0 : 1;
        double votes[3] = {alpha > 0 ? start : 0, start, start};
        for (size_t other = 0; other < points.n; other++) {
            votes[labels[other]] +=
                radius < 0 || pp_squared_distance(pp_point(points, i), pp_point(points, other),
                                                  2) <= radius * radius;
        }
        const double terms[3] = {alpha * votes[0],
                                 gaussian(result, 0, pp_point(points, i)) * votes[1],
                                 gaussian(result, 1, pp_point(points, i)) * votes[2]};
        assert_near(reals_of(result, "probability")[i],
                    1 - terms[0] / (terms[0] + terms[1] + terms[2]), 1e-9);
        assert_true(terms[labels[i]] >= fmax(terms[0], fmax(terms[1], terms[2])));
        mncl -=
            labels[i] > 0 ? 2 * log(terms[labels[i]] / (votes[0] + votes[1] + votes[2])) / 1000 : 0;
        sums[labels[i]][0]++;
        sums[labels[i]][1] += pp_point(points, i)[0];
    }
    assert_near(value_of(result, "mncl"), mncl, 1e-9);
    assert_near(reals_of(result, "means")[2], sums[2][1] / sums[2][0], 1e-12);
}

TEST(the_answer_is_a_fixed_point_of_the_papers_equations)
{
    check_fixed_point("radius=0.02 clutter_density=0.9", 0.02, 0.9);
    check_fixed_point("radius=0.5 clutter=0 min_features=2 max_features=2", 0.5, 0);
    check_fixed_point("proportions=overall clutter=0 min_features=2 max_features=2", -1, 0);
}

/* The efficient estimate has a root-mean-square error of 0.006 here. Over 120 errors, 0.0075 is
 * four standard errors above that. */
TEST(two_clusters_are_found_unaided_and_from_displaced_means)
{
    double squares[2] = {0, 0};
    for (uint64_t seed = 1; seed <= 30; seed++) {
        const pp_points points = two_clusters(500, seed);
        for (size_t way = 0; way < 2; way++) {
            const pp_result *result =
                fit("dcm", way ? "start_means=0.475,0.475,0.725,0.725" : "", points);
            const double *means = reals_of(result, "means");
            assert_near(value_of(result, "n_features"), 2, 0);
            const size_t first = means[0] < means[2] ? 0 : 2;
            squares[way] += pp_squared_distance(means + first, (double[]){0.35, 0.35}, 2) +
                            pp_squared_distance(means + 2 - first, (double[]){0.6, 0.6}, 2);
        }
    }
    assert_between(sqrt(squares[0] / 120), 0, 0.0075);
    assert_between(sqrt(squares[1] / 120), 0, 0.0075);
}

TEST(clutter_is_found_from_a_start_that_has_none)
{
    const pp_points points = two_clusters(500, 1);
    double labels[1000];
    for (size_t i = 0; i < 1000; i++) {
        labels[i] = 1 + (points.coords[2 * i] + points.coords[2 * i + 1] > 0.95);
    }
    pp_dataset *data = dataset_of(points);
    for (size_t way = 0; way < 2; way++) {
        pp_model *model = model_with(way ? "dcm" : "mixture", "");
        pp_result *result = NULL;
        assert_ok(pp_model_set_reals(model, "start_labels", labels, 1000, NULL));
        assert_ok(pp_model_fit(model, data, NULL, &result, NULL));
        assert_near(value_of(result, "clutter_share"), 0.5, 0.15);
        pp_result_destroy(result);
        pp_model_destroy(model);
    }
    pp_dataset_destroy(data);
}

TEST(an_emptied_cluster_is_dropped_with_a_warning)
{
    const pp_result *result = fit("dcm",
                                  "start_means=0.35,0.35,0.6,0.6,5,5 "
                                  "start_covariances=0.01,0,0,0.01,0.01,0,0,0.01,0.01,0,0,0.01",
                                  two_clusters(100, 1));
    assert_near(value_of(result, "n_features"), 2, 0);
    assert_near(value_of(result, "n_emptied"), 1, 0);
    assert_true(warns_of(result, "dropped"));
}

/* On a chessboard each point is outvoted by its four neighbours, and all change at once. */
TEST(a_cycle_is_noticed)
{
    const pp_points board = uniform_points(400, 2, 1);
    double labels[400];
    for (size_t i = 0; i < 400; i++) {
        const size_t place[2] = {i % 20, i / 20};
        coords_of(board)[2 * i] = (double)place[0];
        coords_of(board)[2 * i + 1] = (double)place[1];
        labels[i] = (double)(1 + (place[0] + place[1]) % 2);
    }
    pp_dataset *data = dataset_of(board);
    pp_model *model = model_with("dcm", "clutter=0 radius=1.1");
    pp_result *result = NULL;
    assert_ok(pp_model_set_reals(model, "start_labels", labels, 400, NULL));
    assert_ok(pp_model_fit(model, data, NULL, &result, NULL));
    assert_string_equal(text_of(result, "status", 0), "cycle");
    assert_true(warns_of(result, "repeat every 2"));
    pp_result_destroy(result);
    pp_model_destroy(model);
    pp_dataset_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(votes_equal_brute_force_at_any_radius),
        cmocka_unit_test(the_answer_is_a_fixed_point_of_the_papers_equations),
        cmocka_unit_test(two_clusters_are_found_unaided_and_from_displaced_means),
        cmocka_unit_test(clutter_is_found_from_a_start_that_has_none),
        cmocka_unit_test(an_emptied_cluster_is_dropped_with_a_warning),
        cmocka_unit_test(a_cycle_is_noticed),
    };
    return RUN_TESTS(tests);
}
