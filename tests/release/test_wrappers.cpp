// What the headers in bindings/cpp promise beyond the paths that their examples take.
#undef NDEBUG
#include "pointproc_methods.hpp"

#include <cassert>
#include <cmath>
#include <type_traits>

using pointproc::Control;
using pointproc::Dataset;
using pointproc::Method;
using pointproc::Model;
using pointproc::Projection;
using pointproc::Result;
using pointproc::Window;
using std::string;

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

static bool is_near(double found, double truth, double tolerance = 1e-6)
{
    return std::abs(found - truth) < tolerance;
}

static Dataset band()
{
    return {Model("minefield").set_integer("n", 400).set("contrast", 12).simulate().reals("points"),
            2};
}

static void a_sphere_is_projected_as_lambert_did()
{
    const Projection projection({0, 0}, 1);
    const std::vector<double> points = projection.forward({90, 0, 30, 40});
    assert(is_near(points[0], std::sqrt(2)));
    assert(is_near(projection.distortion({points[0], points[1]}), 2));
    assert(is_near(projection.bearing({points[0], points[1]}, 90), 90, 1e-3));
    assert(is_near(projection.inverse(points)[3], 40));
    assert(projection.forward({}).empty());
    assert(Model("detect")
               .set("min_points", 1e6)
               .fit(band())
               .unproject("strikes", projection)
               .empty());
}

static void windows_know_their_extent()
{
    const double pi = std::acos(-1);
    const Window ellipse = Window::ellipsoid({1, 0}, {4, 0, 0, 9});
    assert(is_near(ellipse.log_volume(), std::log(6 * pi)) && is_near(ellipse.bounds()[3], 3));
    assert((ellipse.contains({1, 2.9, 3.1, 0}, ellipse.dim()) == std::vector<bool>{true, false}));
    assert(is_near(Window::ball({7, 7}, 1).volume(), pi));
    assert(is_near(Window::hull({0, 0, 4, 0, 0, 3}, 2).volume(), 6));
    assert(is_near(Window::polygon({{0, 0, 4, 0, 4, 4, 0, 4}, {1, 1, 3, 1, 1, 3}}).volume(), 14));
}

static void masks_and_windows_leave_rows_out()
{
    Dataset data({0, 0, 4, 0, 0, 3, 9, 9, 50, 50}, 2);
    data.leave_out({false, false, false, false, true});
    assert(data.rows() == 5 && data.uses_row(3) && !data.uses_row(4));
    data.set_window(Window::ball({0, 0}, 5), PP_OUTSIDE_LEAVE_OUT);
    data.estimate_window("tight-hull");
    assert(is_near(data.window().volume(), 6));
}

static void what_is_set_reaches_the_fit()
{
    Dataset data = band();
    data.set_weights(std::vector<double>(400, 2));
    data.set_rounding({0.001, 0});
    Model mixture("mixture");
    mixture.set_reals("start_means", {0.5, 0.5}).set("memberships", 1).reset("memberships");
    const Result fit = mixture.fit(data);
    assert(is_near(fit.real("total_weight"), 800) && is_near(fit.real("resolution"), 0.001));
    assert(fit.reals("memberships").empty() &&
           fit.texts("candidate_status")[0] == fit.text("status"));
    assert((fit.shape("covariances") == std::vector<size_t>{1, 2, 2}));
    data.set_weights({});
    assert(is_near(mixture.fit(data).real("total_weight"), 400));
    assert(error_of([&] { data.set_marks({1}); }).status_name() == string("PP_INVALID_ARGUMENT"));
    assert(error_of([&] { data.set_errors(std::vector<double>(1600, -1)); }).row() == 0);
}

static void a_saved_fit_gives_rasters_and_samples()
{
    const Result fit = Model("detect").fit(band());
    const Result restored = Result::from_bytes(fit.to_bytes("in metres"));
    assert(restored.note() == "in metres");
    assert(restored.predict_raster("intensity", {0, 1, 0.25, 0.75}, {2, 1}) ==
           fit.predict("intensity", {0.25, 0.5, 0.75, 0.5}, 2));
    Control threaded;
    threaded.set_threads(2);
    const pointproc::Sample drawn = restored.sample(100, 7, &threaded);
    assert(drawn.coords.size() == 200 && drawn.labels == fit.sample(100, 7).labels);
    assert(drawn.coords != fit.sample(100, 8).coords);
}

static void a_control_stops_a_call()
{
    Model mixture("mixture");
    Control cancelled, hurried;
    cancelled.cancel();
    assert(error_of([&] { return mixture.fit(band(), &cancelled); }).status() == PP_CANCELLED);
    hurried.finish_early();
    assert(mixture.fit(band(), &hurried).integer("converged") == 0);

    int calls = 0;
    Control throwing([&](const char *, double) {
        calls++;
        throw pointproc::Error(pp_error{PP_FAILED, "from progress", 7, {}});
    });
    assert(error_of([&] { return mixture.fit(band(), &throwing); }).row() == 7 && calls == 1);
}

static void methods_are_described()
{
    const Method detect = Method::find("detect");
    assert(Method::all().size() >= 11 && Method::processes().size() >= 7);
    assert(Method::of(Model("line").simulate()).help() == Method::find_process("line").help());
    assert(detect.option("error_rate").default_value() == 0.05 &&
           detect.option("scale").is_automatic());
    assert(detect.option("error_rate").minimum() == 0 &&
           detect.option("error_rate").maximum() == 1);
    assert(Method::find("uniformity").option("test").choices()[0] == "combined");
    const pointproc::FieldInfo dips = detect.field("dips");
    assert(dips.role() == PP_ROLE_DIP && dips.type() == PP_TYPE_REAL && !dips.is_bulk());
    assert(dips.subject() == string("strikes") && dips.shape() == string("parts"));
    assert(detect.predictions().back().is_per_point());
    assert(detect.fields().size() > detect.options().size());
    assert(error_of([&] { return detect.field("dip"); }).status() == PP_UNKNOWN_NAME);
    assert(pointproc::version_number() == PP_VERSION_NUMBER && pointproc::version()[0] == '1');
}

int main() // NOLINT(bugprone-exception-escape): an exception fails the test
{
    failures_are_thrown();
    a_result_outlives_its_model_and_data();
    predictions_agree_with_the_fit();
    a_sphere_is_projected_as_lambert_did();
    windows_know_their_extent();
    masks_and_windows_leave_rows_out();
    what_is_set_reaches_the_fit();
    a_saved_fit_gives_rasters_and_samples();
    a_control_stops_a_call();
    methods_are_described();
}
