// Owners for the library's handles, and exceptions for its statuses. The C headers give each call's
// contract. Coordinates, places and bounds are flat vectors, row by row. To list the methods with
// their options and fields, include pointproc_methods.hpp too.
#ifndef POINTPROC_HPP
#define POINTPROC_HPP

#include <pointproc/pointproc.h>

#include <array>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace pointproc
{

inline constexpr auto version = pp_version;
inline constexpr auto version_number = pp_version_number;

class Error : public std::runtime_error
{
  public:
    explicit Error(const pp_error &err)
        : std::runtime_error(err.message), status_(err.code), row_(err.index)
    {
    }

    pp_status status() const { return status_; }

    const char *status_name() const { return pp_status_name(status_); }

    // The row at fault, or -1.
    int64_t row() const { return row_; }

  private:
    pp_status status_;
    int64_t row_;
};

// Calls a C function with a pp_error after the given arguments, and throws it on failure.
template <class Function, class... Arguments> void call(Function function, Arguments... arguments)
{
    pp_error err;
    if (function(arguments..., &err) != PP_OK) {
        throw Error(err);
    }
}

// Owns what a C function makes. It can be moved but not copied.
template <class T, void (*destroy)(T *)> class Handle
{
  public:
    T *get() { return owned_.get(); }

    const T *get() const { return owned_.get(); }

  protected:
    template <class Function, class... Arguments>
    explicit Handle(Function create, Arguments... arguments)
    {
        T *made = nullptr;
        call(create, arguments..., &made);
        owned_.reset(made);
    }

  private:
    std::unique_ptr<T, void (*)(T *)> owned_{nullptr, destroy};
};

inline size_t count_rows(const std::vector<double> &values, size_t width)
{
    if (width == 0 || values.size() % width != 0) {
        throw std::invalid_argument("the values do not make whole rows");
    }
    return values.size() / width;
}

// Watches and stops one call. Any thread may call cancel and finish_early.
class Control : public Handle<pp_control, pp_control_destroy>
{
  public:
    using Progress = std::function<void(const char *stage, double fraction)>;

    // If `progress` throws, the call is cancelled and throws that once the library has returned.
    explicit Control(Progress progress = nullptr)
        : Handle(pp_control_create), progress_(std::move(progress))
    {
    }

    void cancel() { pp_control_cancel(get()); }
    void finish_early() { pp_control_finish_early(get()); }
    void set_threads(size_t threads) { pp_control_set_threads(get(), threads); }

    // Lends `action` the C control, or NULL if there is none.
    template <class Action> static auto lend(Control *self, Action action)
    {
        if (self && self->progress_) {
            pp_control_set_progress(self->get(), report, self);
        }
        try {
            auto returned = action(self ? self->get() : nullptr);
            rethrow_from(self);
            return returned;
        } catch (const Error &) {
            rethrow_from(self);
            throw;
        }
    }

  private:
    static void report(const char *stage, double fraction, void *user_data)
    {
        Control &self = *static_cast<Control *>(user_data);
        try {
            if (!self.thrown_) {
                self.progress_(stage, fraction);
            }
        } catch (...) {
            self.thrown_ = std::current_exception();
            self.cancel();
        }
    }

    static void rethrow_from(const Control *self)
    {
        if (self && self->thrown_) {
            std::rethrow_exception(self->thrown_);
        }
    }

    Progress progress_;
    std::exception_ptr thrown_;
};

// The two coordinates of a dataset that a projection made, counted from 0.
struct MapAxes {
    size_t east = 0, north = 1;
};

// Lambert's azimuthal equal-area projection. A place is a longitude and a latitude, in degrees.
class Projection : public Handle<pp_projection, pp_projection_destroy>
{
  public:
    // About the mean direction of the places. A radius of 0 is WGS 84, whose plane is in km.
    explicit Projection(const std::vector<double> &places, double radius = 0)
        : Handle(pp_projection_create, places.data(), count_rows(places, 2), radius)
    {
    }

    std::vector<double> forward(std::vector<double> places) const
    {
        call(pp_projection_forward, get(), places.data(), count_rows(places, 2), places.data());
        return places;
    }

    std::vector<double> inverse(std::vector<double> points) const
    {
        call(pp_projection_inverse, get(), points.data(), count_rows(points, 2), points.data());
        return points;
    }

    double bearing(std::array<double, 2> point, double direction) const
    {
        return pp_projection_bearing(get(), point.data(), direction);
    }

    double distortion(std::array<double, 2> point) const
    {
        return pp_projection_distortion(get(), point.data());
    }
};

class Window : public Handle<pp_window, pp_window_destroy>
{
  public:
    // A box: xmin, xmax, ymin, ymax, ...
    explicit Window(const std::vector<double> &bounds)
        : Handle(pp_window_create_box, bounds.data(), count_rows(bounds, 2))
    {
    }

    static Window ball(const std::vector<double> &centre, double radius)
    {
        return {pp_window_create_ball, centre.data(), radius, centre.size()};
    }

    // The eigenvalues of the square matrix are the squares of the semi-axes.
    static Window ellipsoid(const std::vector<double> &centre, const std::vector<double> &matrix)
    {
        if (count_rows(matrix, centre.size()) != centre.size()) {
            throw std::invalid_argument("the matrix must have a row for each coordinate");
        }
        return {pp_window_create_ellipsoid, centre.data(), matrix.data(), centre.size()};
    }

    static Window hull(const std::vector<double> &coords, size_t dim)
    {
        return {pp_window_create_hull, coords.data(), count_rows(coords, dim), dim};
    }

    // A ring inside one other is a hole.
    static Window polygon(const std::vector<std::vector<double>> &rings)
    {
        std::vector<double> coords;
        std::vector<size_t> sizes;
        for (const std::vector<double> &ring : rings) {
            coords.insert(coords.end(), ring.begin(), ring.end());
            sizes.push_back(count_rows(ring, 2));
        }
        return {pp_window_create_polygon, coords.data(), sizes.data(), sizes.size()};
    }

    size_t dim() const { return pp_window_dim(get()); }
    double volume() const { return pp_window_volume(get()); }
    double log_volume() const { return pp_window_log_volume(get()); }

    std::vector<double> bounds() const
    {
        return {pp_window_bounds(get()), pp_window_bounds(get()) + 2 * dim()};
    }

    std::vector<bool> contains(const std::vector<double> &coords, size_t dim) const
    {
        std::vector<uint8_t> inside(count_rows(coords, dim));
        call(pp_window_contains, get(), coords.data(), inside.size(), dim, inside.data());
        return {inside.begin(), inside.end()};
    }

  private:
    friend class Dataset;

    template <class... Parameters, class... Arguments>
    Window(pp_status (*create)(Parameters...), Arguments... arguments)
        : Handle(create, arguments...)
    {
    }
};

class Dataset : public Handle<pp_dataset, pp_dataset_destroy>
{
  public:
    Dataset(const std::vector<double> &coords, size_t dim)
        : Handle(pp_dataset_create, coords.data(), count_rows(coords, dim), dim)
    {
    }

    size_t rows() const { return pp_dataset_rows(get()); }
    size_t dim() const { return pp_dataset_dim(get()); }
    bool uses_row(size_t row) const { return pp_dataset_uses_row(get(), row) != 0; }
    Window window() const { return {pp_dataset_get_window, get()}; }
    void estimate_window(const char *kind) { call(pp_dataset_estimate_window, get(), kind); }

    // With PP_OUTSIDE_LEAVE_OUT, points that are not in the window are no error.
    void set_window(const Window &window, int32_t outside = PP_OUTSIDE_REFUSE)
    {
        call(pp_dataset_set_window, get(), window.get(), outside);
    }

    void leave_out(const std::vector<bool> &mask)
    {
        const std::vector<uint8_t> bytes(mask.begin(), mask.end());
        call(pp_dataset_leave_out, get(), bytes.data(), bytes.size());
    }

    // For these five, an empty vector removes what was set.
    void set_marks(const std::vector<double> &marks) { set(pp_dataset_set_marks, marks, 1); }
    void set_weights(const std::vector<double> &weights)
    {
        set(pp_dataset_set_weights, weights, 1);
    }
    void set_rounding(const std::vector<double> &steps) { set(pp_dataset_set_rounding, steps, 1); }

    void set_errors(const std::vector<double> &covariances)
    {
        set(pp_dataset_set_errors, covariances, dim() * dim());
    }

    void set_places(const std::vector<double> &places, const Projection &projection,
                    MapAxes axes = {})
    {
        set(pp_dataset_set_places, places, 2, projection.get(), axes.east, axes.north);
    }

  private:
    template <class Setter, class... Rest>
    void set(Setter setter, const std::vector<double> &values, size_t width, Rest... rest)
    {
        call(setter, get(), values.empty() ? nullptr : values.data(), count_rows(values, width),
             rest...);
    }
};

// Points drawn from a fit, and the feature that each came from or 0.
struct Sample {
    std::vector<double> coords;
    std::vector<int64_t> labels;
};

// Arrays are returned as copies, so that they may outlive the result.
class Result : public Handle<pp_result, pp_result_destroy>
{
  public:
    int64_t integer(const char *field) const
    {
        int64_t value = 0;
        call(pp_result_get_int, get(), field, &value);
        return value;
    }

    double real(const char *field) const
    {
        double value = 0;
        call(pp_result_get_real, get(), field, &value);
        return value;
    }

    std::string text(const char *field) const
    {
        const char *value = nullptr;
        call(pp_result_get_text, get(), field, &value);
        return value;
    }

    std::vector<int64_t> integers(const char *field) const
    {
        return copy_of<int64_t>(pp_result_get_ints, field);
    }

    std::vector<double> reals(const char *field) const
    {
        return copy_of<double>(pp_result_get_reals, field);
    }

    std::vector<std::string> texts(const char *field) const
    {
        const auto borrowed = copy_of<const char *>(pp_result_get_texts, field);
        return {borrowed.begin(), borrowed.end()};
    }

    std::vector<size_t> shape(const char *field) const
    {
        return copy_of<size_t>(pp_result_get_shape, field);
    }

    // A field of reals on the globe: positions in degrees, and strikes from true north.
    std::vector<double> unproject(const char *field, const Projection &projection,
                                  MapAxes axes = {}, double least_longitude = -180) const
    {
        std::vector<double> values = reals(field);
        double spare = 0;
        call(pp_result_unproject, get(), field, projection.get(), axes.east, axes.north,
             least_longitude, values.empty() ? &spare : values.data(), values.size());
        return values;
    }

    std::vector<double> predict(const char *quantity, const std::vector<double> &coords, size_t dim,
                                Control *control = nullptr) const
    {
        return Control::lend(control, [&](pp_control *lent) {
            std::vector<double> values(count_rows(coords, dim));
            call(pp_result_predict, get(), quantity, coords.data(), values.size(), dim, lent,
                 values.data());
            return values;
        });
    }

    // At the centres of `cells` along each axis of a box. The first axis runs fastest.
    std::vector<double> predict_raster(const char *quantity, const std::vector<double> &bounds,
                                       const std::vector<size_t> &cells,
                                       Control *control = nullptr) const
    {
        if (bounds.size() != 2 * cells.size()) {
            throw std::invalid_argument("each axis needs two bounds and a number of cells");
        }
        return Control::lend(control, [&](pp_control *lent) {
            std::vector<double> values(product_of(cells));
            call(pp_result_predict_raster, get(), quantity, bounds.data(), cells.data(),
                 cells.size(), lent, values.data());
            return values;
        });
    }

    Sample sample(size_t n, uint64_t seed, Control *control = nullptr) const
    {
        const auto dim = static_cast<size_t>(integer("dim"));
        return Control::lend(control, [&](pp_control *lent) {
            Sample drawn{std::vector<double>(product_of({n, dim})), std::vector<int64_t>(n)};
            call(pp_result_sample, get(), n, dim, seed, lent, drawn.coords.data(),
                 drawn.labels.data());
            return drawn;
        });
    }

    // `note` is any text to keep with the bytes. NULL keeps the note that the result has.
    std::vector<uint8_t> to_bytes(const char *note = nullptr) const
    {
        size_t size = 0;
        call(pp_result_to_bytes, get(), note, nullptr, size, &size);
        std::vector<uint8_t> bytes(size);
        call(pp_result_to_bytes, get(), note, bytes.data(), size, &size);
        bytes.resize(size);
        return bytes;
    }

    static Result from_bytes(const std::vector<uint8_t> &bytes)
    {
        return Result(pp_result_from_bytes, bytes.data(), bytes.size());
    }

    std::string note() const { return pp_result_note(get()); }

  private:
    friend class Model;

    template <class... Arguments> explicit Result(Arguments... arguments) : Handle(arguments...) {}

    static size_t product_of(const std::vector<size_t> &extents)
    {
        size_t product = 1;
        for (const size_t extent : extents) {
            if (extent > 0 && product > SIZE_MAX / extent) {
                throw std::length_error("there is no room for so many values");
            }
            product *= extent;
        }
        return product;
    }

    template <class T, class Getter> std::vector<T> copy_of(Getter getter, const char *field) const
    {
        const T *values = nullptr;
        size_t count = 0;
        call(getter, get(), field, &values, &count);
        return {values, values + count};
    }
};

class Model : public Handle<pp_model, pp_model_destroy>
{
  public:
    explicit Model(const char *method) : Handle(pp_model_create, method) {}

    Model &set(const char *option, double value) { return apply(pp_model_set_real, option, value); }
    Model &reset(const char *option) { return apply(pp_model_reset, option); }

    // For an integer, such as a seed, that a double would round.
    Model &set_integer(const char *option, int64_t value)
    {
        return apply(pp_model_set_int, option, value);
    }

    Model &set_reals(const char *option, const std::vector<double> &values)
    {
        return apply(pp_model_set_reals, option, values.data(), values.size());
    }

    Model &choose(const char *option, const char *choice)
    {
        return apply(pp_model_set_text, option, choice);
    }

    Result fit(const Dataset &data, Control *control = nullptr) const
    {
        return run(pp_model_fit, data.get(), control);
    }

    Result simulate(const Window &window, Control *control = nullptr) const
    {
        return run(pp_simulate, window.get(), control);
    }

    // In the unit cube.
    Result simulate() const { return run(pp_simulate, nullptr, nullptr); }

  private:
    template <class Setter, class... Arguments> Model &apply(Setter setter, Arguments... arguments)
    {
        call(setter, get(), arguments...);
        return *this;
    }

    template <class Function, class Input>
    Result run(Function function, Input input, Control *control) const
    {
        return Control::lend(
            control, [&](pp_control *lent) { return Result(function, get(), input, lent); });
    }
};

} // namespace pointproc

#endif
