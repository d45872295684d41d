#include "support.h"

#include "geometry/voronoi/dynamic_voronoi.h"
#include "geometry/voronoi/tessellation.h"

/* Tries a birth, a death or a move, and commits or undoes it. The count hovers about `usual`. */
static void change_at_random(pp_dynamic_voronoi *voronoi, pp_random *random, size_t usual)
{
    const uint32_t tile = voronoi->order[pp_random_below(random, voronoi->count)];
    const size_t kind = pp_random_below(random, 3);
    const double share = pow(1e-4, pp_random_uniform(random) * pp_random_uniform(random));
    double site[2];
    voronoi->window->shape->sample(voronoi->window, random, site);
    for (size_t j = 0; j < 2; j++) {
        site[j] =
            (1 - share) * voronoi->tiles[tile].site[j] + share * (site[j] - voronoi->origin[j]);
    }
    if (!pp_dynamic_voronoi_admits(voronoi, site)) {
        return;
    }
    if (kind > 0) {
        pp_dynamic_voronoi_try_move(voronoi, tile, site);
    } else if (1 + pp_random_below(random, 2 * usual) >= voronoi->count) {
        pp_dynamic_voronoi_try_birth(voronoi, site, tile);
    } else {
        pp_dynamic_voronoi_try_death(voronoi, tile);
    }
    (pp_random_below(random, 2) ? pp_dynamic_voronoi_commit : pp_dynamic_voronoi_undo)(voronoi);
}

static void compare_with_qhull(const pp_dynamic_voronoi *voronoi, pp_points points,
                               const uint8_t *kinds)
{
    double *sites = SCRATCH(double, 2 * voronoi->count);
    pp_tile_contents *expected = SCRATCH(pp_tile_contents, voronoi->count);
    for (size_t i = 0; i < 2 * voronoi->count; i++) {
        sites[i] = voronoi->tiles[voronoi->order[i / 2]].site[i % 2] + voronoi->origin[i % 2];
    }
    for (size_t i = 0; i < points.n; i++) {
        size_t nearest = 0;
        for (size_t place = 1; place < voronoi->count; place++) {
            nearest = pp_squared_distance(pp_point(points, i), sites + 2 * place, 2) <
                              pp_squared_distance(pp_point(points, i), sites + 2 * nearest, 2)
                          ? place
                          : nearest;
        }
        expected[nearest].counts[kinds[i]]++;
    }
    pp_tessellation fresh;
    assert_ok(pp_tessellate(&(pp_job){0}, scratch_arena(), (pp_points){sites, voronoi->count, 2},
                            voronoi->window, PP_NO_NEIGHBOURS, &fresh));
    for (size_t place = 0; place < voronoi->count; place++) {
        const pp_tile_contents *contents = &voronoi->tiles[voronoi->order[place]].contents;
        assert_near(contents->area, fresh.volumes[fresh.site_of[place]], 1e-11);
        assert_memory_equal(contents->counts, expected[place].counts, sizeof contents->counts);
    }
}

TEST(after_many_changes_it_equals_a_fresh_diagram)
{
    pp_window *windows[3] = {unit_box(2), frame_window(5e6)};
    assert_ok(pp_window_create_ball((double[]){0, 0}, 1, 2, &windows[2], NULL));
    uint8_t kinds[1500];
    for (size_t i = 0; i < sizeof kinds; i++) {
        kinds[i] = i % 3;
    }
    for (size_t index = 0; index < 6; index++) {
        const pp_window *window = windows[index / 2];
        const size_t usual = index % 2 ? 60 : 2;
        const pp_points points = simulated_points("neyman-scott", "n=1500", window);
        pp_random random = pp_random_stream(index, PP_RANDOM_TESTS, 0);
        pp_dynamic_voronoi voronoi;
        assert_ok(pp_dynamic_voronoi_build(
            &(pp_job){0}, window,
            (pp_points){simulated_points("uniform", "seed=2", window).coords, usual - 1, 2}, points,
            kinds, NULL, &voronoi));
        for (size_t change = 0; change <= 100000; change++) {
            if (change % 10000 == 0) {
                compare_with_qhull(&voronoi, points, kinds);
            }
            change_at_random(&voronoi, &random, usual);
        }
        pp_dynamic_voronoi_release(&voronoi);
    }
    for (size_t w = 0; w < 3; w++) {
        pp_window_destroy(windows[w]);
    }
}

TEST(reassigned_points_match_a_plain_search_in_every_instruction_set)
{
    enum { N = 101, PADDED = N + PP_NEAREST_SITE_PADDING };
    const double *x = uniform_points(PADDED, 1, 1).coords;
    const double *y = uniform_points(PADDED, 1, 2).coords;
    const double *sites = uniform_points(7, 2, 3).coords;
    for (size_t index = 0; index < 7 * (1 + (size_t)pp_best_isa()); index++) {
        pp_reassigned_point found[PADDED];
        const size_t count = PP_KERNELS_FOR(pp_nearest_site_kernels, index / 7)
                                 ->find_reassigned(x, y, N, sites, 1 + index % 7, found);
        size_t matched = 0;
        for (size_t i = 0; i < N; i++) {
            size_t nearest = 0;
            for (size_t s = 1; s <= index % 7; s++) {
                nearest = hypot(x[i] - sites[2 * s], y[i] - sites[2 * s + 1]) <
                                  hypot(x[i] - sites[2 * nearest], y[i] - sites[2 * nearest + 1])
                              ? s
                              : nearest;
            }
            if (nearest > 0) {
                assert_memory_equal(&found[matched++], (&(pp_reassigned_point){i, nearest}),
                                    sizeof *found);
            }
        }
        assert_int_equal(count, matched);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(after_many_changes_it_equals_a_fresh_diagram),
        cmocka_unit_test(reassigned_points_match_a_plain_search_in_every_instruction_set),
    };
    return RUN_TESTS(tests);
}
