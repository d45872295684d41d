/* What a fuzz target defines. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reads the bytes, and says whether they were accepted. Aborts if what was read is unsound. */
bool accepts(const uint8_t *bytes, size_t size);

/* libFuzzer's entry, written once in each target. */
#define FUZZ_ENTRY                                                \
    int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) \
    {                                                             \
        (void)accepts(bytes, size);                               \
        return 0;                                                 \
    }

#endif
