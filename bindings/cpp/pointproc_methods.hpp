// Listing the methods and processes, with their options and fields. Descriptions are constants:
// they may be copied freely, and their strings are never released.
#ifndef POINTPROC_METHODS_HPP
#define POINTPROC_METHODS_HPP

#include "pointproc.hpp"

namespace pointproc
{

namespace detail
{

// The entries of one of the library's lists, which end in NULL.
template <class Entry, class At, class... Owner> std::vector<Entry> list(At at, Owner... owner)
{
    std::vector<Entry> entries;
    while (const auto *entry = at(owner..., entries.size())) {
        entries.emplace_back(entry);
    }
    return entries;
}

template <class T, class Finder, class... Arguments>
const T *find(Finder finder, Arguments... arguments)
{
    const T *found = nullptr;
    call(finder, arguments..., &found);
    return found;
}

} // namespace detail

class OptionInfo
{
  public:
    explicit OptionInfo(const pp_option *option) : raw_(option) {}

    const char *name() const { return pp_option_name(raw_); }
    const char *help() const { return pp_option_help(raw_); }
    pp_type type() const { return pp_option_type(raw_); }

    // If the default comes from the data, default_value means nothing.
    bool is_automatic() const { return pp_option_is_automatic(raw_) != 0; }
    double default_value() const { return pp_option_default(raw_); }
    double minimum() const { return pp_option_minimum(raw_); }
    double maximum() const { return pp_option_maximum(raw_); }

    // Those of a text option. The first is its default.
    std::vector<std::string> choices() const
    {
        return detail::list<std::string>(pp_option_choice_at, raw_);
    }

  private:
    const pp_option *raw_;
};

// A field of a result, or a prediction.
class FieldInfo
{
  public:
    explicit FieldInfo(const pp_field *field) : raw_(field) {}

    const char *name() const { return pp_field_name(raw_); }
    const char *help() const { return pp_field_help(raw_); }
    pp_type type() const { return pp_field_type(raw_); }
    pp_role role() const { return pp_field_role(raw_); }
    bool is_per_point() const { return pp_field_is_per_point(raw_) != 0; }
    bool is_bulk() const { return pp_field_is_bulk(raw_) != 0; }

    // The field that the role refers to, or NULL.
    const char *subject() const { return pp_field_subject(raw_); }

    // The names of the extents, such as "features,dim", or "" for one value.
    const char *shape() const { return pp_field_shape(raw_); }

  private:
    const pp_field *raw_;
};

// A method or a process. Looking up a name that does not exist throws an Error with the nearest.
class Method
{
  public:
    explicit Method(const pp_method *method) : raw_(method) {}

    static std::vector<Method> all() { return detail::list<Method>(pp_method_at); }
    static std::vector<Method> processes() { return detail::list<Method>(pp_process_at); }
    static Method of(const Result &result) { return Method(pp_result_method(result.get())); }

    static Method find(const char *name)
    {
        return Method(detail::find<pp_method>(pp_method_find, name));
    }

    static Method find_process(const char *name)
    {
        return Method(detail::find<pp_method>(pp_process_find, name));
    }

    const char *name() const { return pp_method_name(raw_); }
    const char *help() const { return pp_method_help(raw_); }

    std::vector<OptionInfo> options() const
    {
        return detail::list<OptionInfo>(pp_method_option_at, raw_);
    }

    std::vector<FieldInfo> fields() const
    {
        return detail::list<FieldInfo>(pp_method_field_at, raw_);
    }

    std::vector<FieldInfo> predictions() const
    {
        return detail::list<FieldInfo>(pp_method_prediction_at, raw_);
    }

    OptionInfo option(const char *name) const
    {
        return OptionInfo(detail::find<pp_option>(pp_method_find_option, raw_, name));
    }

    FieldInfo field(const char *name) const
    {
        return FieldInfo(detail::find<pp_field>(pp_method_find_field, raw_, name));
    }

  private:
    const pp_method *raw_;
};

} // namespace pointproc

#endif
