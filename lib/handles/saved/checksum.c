#include "handles/saved/format.h"

/* Eight bytes a step: table k is the effect of a byte that k others follow. */
uint32_t pp_checksum(const uint8_t *bytes, size_t size)
{
    uint32_t tables[PP_WORD][256];
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t rest = byte;
        for (size_t bit = 0; bit < 8 * PP_WORD; bit++) {
            rest = rest >> 1 ^ (rest & 1 ? 0xEDB88320 : 0);
            tables[bit / 8][byte] = rest;
        }
    }
    uint32_t sum = UINT32_MAX;
    for (; size >= PP_WORD; size -= PP_WORD, bytes += PP_WORD) {
        uint64_t carried = sum;
        sum = 0;
        for (size_t k = 0; k < PP_WORD; k++, carried >>= 8) {
            sum ^= tables[PP_WORD - 1 - k][(carried ^ bytes[k]) & 0xFF];
        }
    }
    for (size_t i = 0; i < size; i++) {
        sum = sum >> 8 ^ tables[0][(sum ^ bytes[i]) & 0xFF];
    }
    return ~sum;
}
