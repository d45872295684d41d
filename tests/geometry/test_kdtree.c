#include "support.h"

#include "geometry/neighbours/kdtree.h"
#include "geometry/neighbours/kdtree_walk.h"
#include "numeric/order.h"

static pp_kdtree tree_of(pp_points points)
{
    pp_kdtree tree;
    assert_ok(pp_kdtree_build(&(pp_job){0}, scratch_arena(), points, &tree));
    return tree;
}

static void compare_with_brute_force(pp_points points, size_t k)
{
    const pp_kdtree tree = tree_of(points);
    double *distances = SCRATCH(double, points.n);
    pp_neighbour *nearest = SCRATCH(pp_neighbour, k);
    for (size_t i = 0; i < points.n; i += 1 + points.n / 60) {
        for (size_t other = 0; other < points.n; other++) {
            distances[other] =
                pp_squared_distance(pp_point(points, i), pp_point(points, other), points.dim);
        }
        pp_kdtree_nearest(&tree, pp_point(points, i), k, nearest);
        for (size_t place = 0; place < k; place++) {
            assert_near(nearest[place].squared_distance,
                        distances[tree.rows[nearest[place].position]], 0);
            assert_true(place == 0 || nearest[place].position != nearest[place - 1].position);
        }
        pp_sort_reals(distances, points.n);
        for (size_t place = 0; place < k; place++) {
            assert_near(nearest[place].squared_distance, distances[place], 0);
        }
    }
}

TEST(neighbours_match_brute_force)
{
    const size_t sizes[] = {1, 2, 15, 16, 17, 33, 100, 1500};
    const size_t dims[] = {1, 2, 3, 4, 9};
    for (size_t s = 0; s < PP_COUNT_OF(sizes); s++) {
        for (size_t d = 0; d < PP_COUNT_OF(dims); d++) {
            const pp_points points = uniform_points(sizes[s], dims[d], s);
            compare_with_brute_force(points, 1);
            compare_with_brute_force(points, pp_min_size(sizes[s], 16));
            compare_with_brute_force(points, pp_min_size(sizes[s], 70));
        }
    }
}

TEST(neighbours_match_on_ties_and_far_from_the_origin)
{
    compare_with_brute_force(lattice_points(30, 2), 12);
    compare_with_brute_force(lattice_points(8, 3), 30);
    compare_with_brute_force(moved_points(uniform_points(500, 2, 1), 1, 5e6), 10);
    compare_with_brute_force(moved_points(uniform_points(500, 2, 1), 0, 3), 10);
}

/* A search that could not prune ties would take 4e10 steps here, and hit the time limit. */
TEST(ties_neither_deepen_the_tree_nor_slow_the_search)
{
    const pp_points points = uniform_points(200000, 2, 1);
    for (size_t i = 0; i < points.n; i++) {
        coords_of(points)[2 * i] = 7;
        coords_of(points)[2 * i + 1] *= i % 10 == 0;
    }
    const pp_kdtree tree = tree_of(points);
    size_t *depths = SCRATCH(size_t, 2 * points.n / PP_KDTREE_LEAF);
    for (size_t node = 0; node + 1 < 2 * points.n / PP_KDTREE_LEAF; node++) {
        assert_in_range(depths[node], 0, 15);
        if (tree.nodes[node].right) {
            depths[node + 1] = depths[tree.nodes[node].right] = depths[node] + 1;
        }
    }
    for (size_t i = 0; i < points.n; i++) {
        pp_neighbour nearest[5];
        pp_kdtree_nearest(&tree, pp_point(points, i), 5, nearest);
        assert_true((nearest[4].squared_distance == 0) == (i % 10 != 0));
    }
}

TEST(a_walk_meets_each_leaf_under_its_root_in_order_unless_it_is_passed_over)
{
    const size_t sizes[] = {1, 16, 17, 100, 1500};
    for (size_t s = 0; s < PP_COUNT_OF(sizes); s++) {
        const pp_kdtree tree = tree_of(uniform_points(sizes[s], 2, s));
        for (size_t root = 0; root < pp_kdtree_nodes_for(tree.n); root++) {
            const size_t skipped = tree.nodes[root].right ? root + 1 : SIZE_MAX;
            size_t position = tree.nodes[root].begin;
            for (pp_kdwalk walk = pp_kdwalk_from(&tree, root); pp_kdwalk_next(&walk);) {
                assert_int_equal(walk.node.begin, position);
                if (walk.index == skipped || pp_kdwalk_enter(&walk)) {
                    position = walk.node.end;
                }
            }
            assert_int_equal(position, tree.nodes[root].end);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neighbours_match_brute_force),
        cmocka_unit_test(neighbours_match_on_ties_and_far_from_the_origin),
        cmocka_unit_test(ties_neither_deepen_the_tree_nor_slow_the_search),
        cmocka_unit_test(a_walk_meets_each_leaf_under_its_root_in_order_unless_it_is_passed_over),
    };
    return RUN_TESTS(tests);
}
