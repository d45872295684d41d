/* The descriptor of a method. Validation, the program's flags, JSON and help all come from it. */
#ifndef PP_HANDLES_METHOD_H
#define PP_HANDLES_METHOD_H

#include "runtime/arena.h"
#include "runtime/job.h"

#include <pointproc/method.h>

enum { PP_MAX_OPTIONS = 40 }; /* a model has room for so many; a test holds every method to it */

/* Tables of options and fields end with an entry whose name is NULL. */
struct pp_option {
    const char *name;
    pp_type type;
    bool automatic; /* the default comes from the data */
    double fallback, minimum, maximum;
    const char *const *choices; /* of a text option: the default first, NULL last */
    const char *help;
};

/* The members are in the order in which tables give them, at a cost of 8 bytes an entry.
 * NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
struct pp_field {
    const char *name;
    pp_type type;
    /* Extents joined by commas: digits, "rows", "dim", or names given to pp_result_allocate.
     * The name "bulk" marks a field that is too large to print. */
    const char *shape;
    const char *help;
    /* Every entry states a role, if only PP_ROLE_PLAIN, so that no position is overlooked. */
    pp_role role;
    const char *subject; /* the field that the role refers to, or NULL */
};

/* The bytes that one value of the field takes. */
size_t pp_field_item_size(const pp_field *field);

/* New points at which to evaluate the prediction of index `quantity`. */
typedef struct {
    size_t quantity;
    const double *coords;
    size_t n;
    double *values;
} pp_query;

/* Where to put points drawn from a fit. */
typedef struct {
    size_t n;
    double *coords;
    int64_t *labels; /* or NULL */
} pp_draws;

struct pp_method {
    const char *name;
    const char *help;
    const pp_option *options;
    const pp_field *fields;
    const pp_field *predictions; /* or NULL */
    /* The extents that pp_result_allocate need not be given, joined by commas; or NULL. They are 0
     * until pp_result_extend gives them. To leave out any other is taken for a misspelling. */
    const char *optional_extents;
    bool takes_marks, takes_weights, takes_errors;

    /* Calls pp_result_allocate and fills the fields. Afterwards the caller releases `memory`, which
     * is for scratch, and on failure the result too. */
    pp_status (*fit)(const pp_job *job, pp_arena *memory, const pp_model *model,
                     const pp_dataset *data, pp_result *result);
    /* These two may be NULL. They work from the result's fields, settings and window alone. */
    pp_status (*predict)(const pp_job *job, pp_arena *memory, const pp_result *result,
                         const pp_query *query);
    pp_status (*sample)(const pp_job *job, pp_arena *memory, const pp_result *result,
                        const pp_draws *draws);

    /* Goes with them: whether they are safe on a result that was read from bytes. It is well
     * shaped and finite, and may hold anything else. */
    bool (*is_usable)(const pp_result *result);

    /* A process has this in place of those above. It is like `fit`, but sets the result's rows,
     * dimension and window too. `window` may be NULL. */
    pp_status (*simulate)(const pp_job *job, pp_arena *memory, const pp_window *window,
                          pp_result *result);
};

/* Every method, then NULL. Defined in estimators/methods.c. */
extern const pp_method *const pp_methods[];

/* Every process, then NULL. Defined in simulate/processes.c. */
extern const pp_method *const pp_processes[];

/* clang-format off */
#define PP_INT_OPTION(name, fallback, minimum, maximum, help) \
    {name, PP_TYPE_INT, false, fallback, minimum, maximum, NULL, help}
#define PP_REAL_OPTION(name, fallback, minimum, maximum, help) \
    {name, PP_TYPE_REAL, false, fallback, minimum, maximum, NULL, help}
#define PP_AUTOMATIC_OPTION(name, type, minimum, maximum, help) \
    {name, type, true, 0, minimum, maximum, NULL, help}
#define PP_LIST_OPTION(name, minimum, maximum, help) \
    {name, PP_TYPE_REALS, true, 0, minimum, maximum, NULL, help}
#define PP_FLAG_OPTION(name, fallback, help) {name, PP_TYPE_FLAG, false, fallback, 0, 1, NULL, help}
#define PP_TEXT_OPTION(name, choices, help) {name, PP_TYPE_TEXT, false, 0, 0, 0, choices, help}

/* Every method's tables include these. The core fills the fields. */
#define PP_COMMON_OPTIONS \
    PP_INT_OPTION("seed", 1, 0, 0x1p63, "Seed of the random numbers"), \
    PP_INT_OPTION("threads", 1, 1, PP_MOST_THREADS, "Threads to use; never changes the result")
#define PP_COMMON_FIELDS \
    {"n_points", PP_TYPE_INT, "", "Points used", .role = PP_ROLE_PLAIN}, \
    {"dim", PP_TYPE_INT, "", "Coordinates of each point", .role = PP_ROLE_PLAIN}, \
    {"warnings", PP_TYPE_TEXT, "warnings", "What to know before trusting this result", \
     .role = PP_ROLE_PLAIN}

/* The tables of every method that detects features include these. */
#define PP_DETECTOR_OPTIONS \
    PP_REAL_OPTION("threshold", 0.5, 0, 1, "Least probability at which a point is labelled a feature's")
#define PP_DETECTOR_FIELDS \
    {"n_features", PP_TYPE_INT, "", "Features found; 0 if there is only clutter", \
     .role = PP_ROLE_PLAIN}, \
    {"probability", PP_TYPE_REAL, "rows", "Probability that the point belongs to a feature", \
     .role = PP_ROLE_PROBABILITY}, \
    {"label", PP_TYPE_INT, "rows", "The point's feature, from 1; 0 is clutter", \
     .role = PP_ROLE_LABEL}

#define PP_RESOLUTION_OPTION \
    PP_AUTOMATIC_OPTION("resolution", PP_TYPE_REAL, 0, 1e60, "Step to which the coordinates were rounded")
/* clang-format on */

#endif
