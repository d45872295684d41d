// Owners for the library's handles, and exceptions for its statuses. For anything that is not
// wrapped here, pass get() to the C function through pointproc::call.
#ifndef POINTPROC_HPP
#define POINTPROC_HPP

#include <pointproc/pointproc.h>

#include <memory>
#include <stdexcept>
#include <vector>

namespace pointproc
{

class Error : public std::runtime_error
{
  public:
    explicit Error(const pp_error &err)
        : std::runtime_error(err.message), status_(err.code), row_(err.index)
    {
    }

    pp_status status() const
    {
        return status_;
    }

    // The row at fault, or -1.
    int64_t row() const
    {
        return row_;
    }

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
    T *get()
    {
        return owned_.get();
    }

    const T *get() const
    {
        return owned_.get();
    }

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

class Window : public Handle<pp_window, pp_window_destroy>
{
  public:
    // A box: xmin, xmax, ymin, ymax, ...
    explicit Window(const std::vector<double> &bounds)
        : Handle(pp_window_create_box, bounds.data(), count_rows(bounds, 2))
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

    void set_window(const Window &window)
    {
        call(pp_dataset_set_window, get(), window.get(), PP_OUTSIDE_REFUSE);
    }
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

    std::vector<int64_t> integers(const char *field) const
    {
        return copy_of<int64_t>(pp_result_get_ints, field);
    }

    std::vector<double> reals(const char *field) const
    {
        return copy_of<double>(pp_result_get_reals, field);
    }

    std::vector<double> predict(const char *quantity, const std::vector<double> &coords,
                                size_t dim) const
    {
        std::vector<double> values(count_rows(coords, dim));
        call(pp_result_predict, get(), quantity, coords.data(), values.size(), dim, nullptr,
             values.data());
        return values;
    }

  private:
    friend class Model;

    template <class... Arguments> explicit Result(Arguments... arguments) : Handle(arguments...)
    {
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
    explicit Model(const char *method) : Handle(pp_model_create, method)
    {
    }

    Model &set(const char *option, double value)
    {
        call(pp_model_set_real, get(), option, value);
        return *this;
    }

    Model &choose(const char *option, const char *choice)
    {
        call(pp_model_set_text, get(), option, choice);
        return *this;
    }

    Result fit(const Dataset &data) const
    {
        return Result(pp_model_fit, get(), data.get(), nullptr);
    }

    Result simulate(const Window &window) const
    {
        return Result(pp_simulate, get(), window.get(), nullptr);
    }
};

} // namespace pointproc

#endif
