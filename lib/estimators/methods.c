/* The one list of methods. */
#include "estimators/cells/cells.h"
#include "estimators/dcm/dcm.h"
#include "estimators/detect/detect.h"
#include "estimators/hull/hull.h"
#include "estimators/intensity/intensity.h"
#include "estimators/knn/knn.h"
#include "estimators/lines/lines.h"
#include "estimators/mixture/mixture.h"
#include "estimators/segment/segment.h"
#include "estimators/uniformity/uniformity.h"
#include "estimators/voronoi/voronoi.h"

const pp_method *const pp_methods[] = {
    &pp_method_detect,     &pp_method_mixture, &pp_method_dcm,       &pp_method_knn,
    &pp_method_cells,      &pp_method_segment, &pp_method_intensity, &pp_method_lines,
    &pp_method_uniformity, &pp_method_hull,    &pp_method_voronoi,   NULL,
};
