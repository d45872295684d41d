#include <pointproc/pointproc.h>

#include <stdio.h>

int main(void)
{
    const double xy[] = {1, 9, 9, 1, 2, 5, 8, 9, 1, 1, 6, 2}; /* x and y of each point */
    pp_error err;
    pp_dataset *data = NULL;
    pp_model *model = NULL;
    pp_result *result = NULL;
    int64_t count = 0;
    const int failed = pp_dataset_create(xy, 6, 2, &data, &err) ||
                       pp_model_create("detect", &model, &err) ||
                       pp_model_fit(model, data, NULL, &result, &err) ||
                       pp_result_get_int(result, "n_features", &count, &err);
    if (failed) {
        puts(err.message);
    } else {
        puts(count > 0 ? "There is a feature." : "Only clutter.");
    }
    pp_result_destroy(result);
    pp_model_destroy(model);
    pp_dataset_destroy(data);
    return failed;
}
