/* The search from whole leaves, and the spanning trees built on it, against brute force. */
#include "support.h"

#include "geometry/neighbours/leaf_search.h"
#include "geometry/neighbours/spanning_tree.h"
#include "numeric/order.h"

static const double unit_periods[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

static double squared_distance(pp_points points, size_t a, size_t b, bool wrapped)
{
    double sum = 0;
    for (size_t j = 0; j < points.dim; j++) {
        const double gap = fabs(pp_point(points, a)[j] - pp_point(points, b)[j]);
        const double shortest = wrapped ? fmin(gap, 1 - gap) : gap;
        sum += shortest * shortest;
    }
    return sum;
}

/* Plain, tightly clustered, or with many ties; always within the unit cube. */
static pp_points varied_points(size_t n, size_t dim, size_t kind)
{
    const pp_points points = uniform_points(n, dim, n + dim);
    for (size_t i = 0; i < n * dim; i++) {
        double *x = coords_of(points) + i;
        if (kind == 1) {
            *x = 0.999 * points.coords[i % (7 * dim)] + 0.001 * *x;
        } else if (kind == 2) {
            *x = floor(*x * 8) / 8;
        }
    }
    return points;
}

static void check_leaf(const pp_leaf_query *query, pp_points points, size_t first)
{
    const size_t slots = query->k * PP_KDTREE_LEAF;
    double *expected = SCRATCH(double, points.n);
    for (int isa = PP_ISA_BASELINE; isa <= (int)pp_best_isa(); isa++) {
        double *distances = SCRATCH(double, slots);
        double *positions = SCRATCH(double, slots);
        for (size_t i = 0; i < slots; i++) {
            distances[i] = INFINITY;
        }
        PP_KERNELS_FOR(pp_leaf_kernels, isa)->search(query, first, distances, positions);
        for (size_t lane = 0; lane < PP_KDTREE_LEAF && first + lane < points.n; lane += 5) {
            for (size_t other = 0; other < points.n; other++) {
                expected[other] = squared_distance(points, query->tree->rows[first + lane], other,
                                                   query->periods);
            }
            for (size_t at = lane; at < slots; at += PP_KDTREE_LEAF) {
                assert_near(distances[at], expected[query->tree->rows[(size_t)positions[at]]], 0);
                assert_true(at == lane || positions[at] != positions[at - PP_KDTREE_LEAF]);
            }
            pp_sort_reals(expected, points.n);
            for (size_t place = 0; place < query->k; place++) {
                assert_near(distances[place * PP_KDTREE_LEAF + lane], expected[place], 0);
            }
        }
    }
}

static const size_t sizes[] = {1, 2, 7, 17, 50, 700};
static const size_t dims[] = {1, 2, 3, 5, 20};

enum { CASES = PP_COUNT_OF(sizes) * PP_COUNT_OF(dims) * 3 * 2 };

static pp_points case_points(size_t index)
{
    return varied_points(sizes[index / 6 % PP_COUNT_OF(sizes)],
                         dims[index / 6 / PP_COUNT_OF(sizes)], index / 2 % 3);
}

TEST(neighbours_match_brute_force_in_every_instruction_set)
{
    for (size_t index = 0; index < CASES; index++) {
        const pp_points points = case_points(index);
        pp_kdtree tree;
        assert_ok(pp_kdtree_build(&(pp_job){0}, scratch_arena(), points, &tree));
        for (size_t k = 1; k <= pp_min_size(points.n, 50); k *= 7) {
            const pp_leaf_query query = {
                .tree = &tree, .periods = index % 2 ? unit_periods : NULL, .k = k};
            check_leaf(&query, points, 0);
            check_leaf(&query, points, (points.n - 1) / PP_KDTREE_LEAF * PP_KDTREE_LEAF);
        }
    }
}

static double prim(pp_points points, bool wrapped)
{
    double *reach = SCRATCH(double, points.n);
    bool *joined = SCRATCH(bool, points.n);
    double total = 0;
    for (size_t step = 1, newest = 0; step < points.n; step++) {
        size_t best = SIZE_MAX;
        joined[newest] = true;
        for (size_t i = 0; i < points.n; i++) {
            reach[i] =
                fmin(step > 1 ? reach[i] : INFINITY, squared_distance(points, newest, i, wrapped));
            best = !joined[i] && (best == SIZE_MAX || reach[i] < reach[best]) ? i : best;
        }
        newest = best;
        total += sqrt(reach[best]);
    }
    return total;
}

static pp_edge *spanning_tree(pp_points points, bool wrapped, size_t threads)
{
    const pp_job job = {.pool = pp_pool_create(threads)};
    pp_kdtree tree;
    pp_edge *edges = SCRATCH(pp_edge, points.n);
    assert_ok(pp_kdtree_build(&job, scratch_arena(), points, &tree));
    assert_ok(pp_spanning_tree(&job, &tree, wrapped ? unit_periods : NULL, edges));
    pp_pool_destroy(job.pool);
    return edges;
}

static void compare_with_prim(pp_points points, bool wrapped)
{
    const pp_edge *edges = spanning_tree(points, wrapped, 1);
    size_t *parents = SCRATCH(size_t, points.n + 1); /* a point plus 1; 0 at a root */
    double total = 0;
    for (size_t i = 0; i + 1 < points.n; i++) {
        size_t ends[2] = {edges[i].from + 1, edges[i].to + 1};
        for (size_t end = 0; end < 2; end++) {
            while (parents[ends[end]]) {
                ends[end] = parents[ends[end]];
            }
        }
        assert_int_not_equal(ends[0], ends[1]);
        parents[ends[0]] = ends[1];
        assert_near(edges[i].length,
                    sqrt(squared_distance(points, edges[i].from, edges[i].to, wrapped)), 0);
        total += edges[i].length;
    }
    assert_near(total, prim(points, wrapped), 1e-12 * total);
}

TEST(spanning_trees_match_prim)
{
    for (size_t index = 0; index < CASES; index++) {
        compare_with_prim(case_points(index), index % 2);
    }
    compare_with_prim(simulated_points("neyman-scott", "n=9000 daughters=300 spread=0.01", NULL),
                      false);
}

TEST(tied_trees_do_not_depend_on_threads)
{
    const pp_points sets[] = {lattice_points(200, 2), varied_points(40000, 3, 2),
                              varied_points(40000, 2, 1)};
    for (size_t s = 0; s < PP_COUNT_OF(sets); s++) {
        assert_memory_equal(spanning_tree(sets[s], false, 1), spanning_tree(sets[s], false, 3),
                            (sets[s].n - 1) * sizeof(pp_edge));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neighbours_match_brute_force_in_every_instruction_set),
        cmocka_unit_test(spanning_trees_match_prim),
        cmocka_unit_test(tied_trees_do_not_depend_on_threads),
    };
    return RUN_TESTS(tests);
}
