// What bindings/cpp/pointproc.hpp promises beyond the path that its example takes.
#undef NDEBUG
#include "pointproc.hpp"

#include <cassert>
#include <cmath>
#include <type_traits>

using pointproc::Dataset;
using pointproc::Model;
using pointproc::Result;

static_assert(!std::is_copy_constructible_v<Result> && std::is_move_constructible_v<Result>);

template <class Action> static pointproc::Error error_of(Action action)
{
    try {
        action();
    } catch (const pointproc::Error &error) {
        return error;
    }
    throw std::logic_error("nothing was thrown");
}

static void failures_are_thrown()
{
    assert(error_of([] { return Model("mixtur"); }).status() == PP_UNKNOWN_NAME);
    assert(error_of([] { Model("knn").set("k", -1); }).status() == PP_OUT_OF_RANGE);
    assert(error_of([] { return Dataset({0, 0, 1, NAN}, 2); }).row() == 1);
}

static void a_result_outlives_its_model_and_data()
{
    const Result hull = Model("hull").fit(Dataset({0, 0, 4, 0, 0, 3, 1, 1}, 2));
    assert(hull.integer("n_points") == 4);
    assert(std::abs(hull.real("volume") - 6) < 1e-9);
    assert((hull.integers("is_vertex") == std::vector<int64_t>{1, 1, 1, 0}));
}

static void predictions_agree_with_the_fit()
{
    const auto points =
        Model("minefield").simulate(pointproc::Window({0, 1, 0, 1})).reals("points");
    Model mixture("mixture");
    mixture.set("max_features", 1).choose("covariance", "unconstrained");
    const Result fit = mixture.fit(Dataset(points, 2));
    const double predicted = fit.predict("probability", points, 2).back();
    assert(std::abs(predicted - fit.reals("probability").back()) < 1e-9);
}

int main() // NOLINT(bugprone-exception-escape): an exception fails the test
{
    failures_are_thrown();
    a_result_outlives_its_model_and_data();
    predictions_agree_with_the_fit();
}
