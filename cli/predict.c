#include "predict.h"

#include "number.h"
#include "output/output.h"
#include "output/points.h"
#include "saved.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

/* Everything that one run owns. */
typedef struct {
    pp_result *result;
    pp_control *control;
    loaded source;
    char *names;
    double *values;
} prediction;

static outcome evaluate(prediction *self)
{
    const pp_method *method = pp_result_method(self->result);
    const table *input = &self->source.input;
    size_t count = 0;
    while (pp_method_prediction_at(method, count)) {
        count++;
    }
    if (count == 0) {
        return FAIL(
            BAD_USAGE,
            "%s does not predict at new points: save a result of detect, mixture, cells, segment "
            "or intensity",
            pp_method_name(method));
    }
    self->values = calloc(count * input->n, sizeof *self->values);
    TRY(self->values ? DONE : FAIL_MEMORY());
    for (size_t q = 0; q < count; q++) {
        pp_error err;
        TRY(from_library(pp_result_predict(self->result,
                                           pp_field_name(pp_method_prediction_at(method, q)),
                                           input->coords, input->n, input->choice.dim,
                                           self->control, self->values + q * input->n, &err),
                         &err));
    }
    return DONE;
}

static outcome choose_threads(const char *given, prediction *self)
{
    double threads = fmax((double)sysconf(_SC_NPROCESSORS_ONLN), 1);
    if (given && !(parse_real(span_of(given), &threads) && threads >= 1 && threads <= 1024 &&
                   threads == floor(threads))) {
        return FAIL(BAD_USAGE, "--threads takes a whole number from 1 to 1024, not '%s'", given);
    }
    pp_error err;
    TRY(from_library(pp_control_create(&self->control, &err), &err));
    pp_control_set_threads(self->control, (size_t)threads);
    return DONE;
}

/* The third coordinate is read as it was for the fit. */
static outcome follow_depth(const prediction *self, request *asked)
{
    const vertical_axis *fitted = &self->source.vertical;
    if (fitted->is_depth) {
        asked->depth = DEPTH_ASKED;
    } else if (asked->depth == DEPTH_ASKED && self->names) {
        return FAIL(BAD_USAGE, "the fit had no depth: leave out --depth, or fit again with it");
    } else if (fitted->factor != 0) {
        asked->depth = DEPTH_REFUSED;
    }
    return DONE;
}

static outcome run(char *const *arguments, prediction *self)
{
    request asked;
    TRY(arguments_read(arguments, NULL, NULL, &asked));
    if (!asked.file) {
        return FAIL(BAD_USAGE, "predict needs two files: use pointproc predict SAVED FILE");
    }
    const char *path = asked.flags[FLAG_POINTS] =
        asked.flags[FLAG_POINTS] ? asked.flags[FLAG_POINTS] : "-";
    TRY(choose_threads(asked.flags[FLAG_THREADS], self));
    TRY(output_check(path, asked.file));
    TRY(output_check(path, asked.saved));
    TRY(saved_read(asked.saved, &self->result, &self->source, &self->names));
    asked.flags[FLAG_COLUMNS] = asked.flags[FLAG_COLUMNS] ? asked.flags[FLAG_COLUMNS] : self->names;
    asked.flags[FLAG_PROJECTION] = self->source.unit ? NULL : "none";
    TRY(follow_depth(self, &asked));
    TRY(load_points(&asked, &self->source));
    TRY(evaluate(self));
    return points_write_predicted(path, &self->source.input, pp_result_method(self->result),
                                  self->values);
}

outcome predict_run(char *const *arguments)
{
    prediction self = {0};
    const outcome status = run(arguments, &self);
    pp_result_destroy(self.result);
    pp_control_destroy(self.control);
    loaded_release(&self.source);
    free(self.names);
    free(self.values);
    return status;
}
