/* Saved results. The size and the checksum are put right first, so as to get past them. */
#include "handles/saved/format.h"
#include "target.h"

#include <pointproc/pointproc.h>

#include <stdlib.h>
#include <string.h>

enum { POINTS = 4, MOST_DIM = 256 };

static void put_word(uint8_t *at, uint64_t word)
{
    for (size_t i = 0; i < PP_WORD; i++) {
        at[i] = (uint8_t)(word >> 8 * i);
    }
}

static void use(const pp_result *result)
{
    double coords[POINTS * MOST_DIM] = {0.5, 0.5, 0.25, 0.5, 1, 0, -3, 1e9};
    double values[POINTS];
    int64_t dim = 0;
    size_t size = 0;
    (void)pp_result_get_int(result, "dim", &dim, NULL);
    for (size_t q = 0; pp_method_prediction_at(pp_result_method(result), q); q++) {
        (void)pp_result_predict(result,
                                pp_field_name(pp_method_prediction_at(pp_result_method(result), q)),
                                coords, POINTS, (size_t)dim, NULL, values, NULL);
    }
    (void)pp_result_sample(result, POINTS, (size_t)dim, 1, NULL, coords, NULL, NULL);
    if (pp_result_to_bytes(result, NULL, NULL, 0, &size, NULL) != PP_OK) {
        abort();
    }
}

bool accepts(const uint8_t *bytes, size_t size)
{
    uint8_t *mended = size >= 4 * PP_WORD ? malloc(size) : NULL;
    if (!mended) {
        return false;
    }
    memcpy(mended, bytes, size);
    put_word(mended + 2 * PP_WORD, size);
    put_word(mended + size - PP_WORD, pp_checksum(mended, size - PP_WORD));
    pp_result *result = NULL;
    const bool accepted = pp_result_from_bytes(mended, size, &result, NULL) == PP_OK;
    free(mended);
    if (accepted) {
        use(result);
    }
    pp_result_destroy(result);
    return accepted;
}

FUZZ_ENTRY
