/* The one list of methods. */
#include "estimators/knn/knn.h"
#include "estimators/mixture/mixture.h"

const pp_method *const pp_methods[] = {&pp_method_mixture, &pp_method_knn, NULL};
