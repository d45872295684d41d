/* Stands in for libFuzzer: each file must be accepted, and its truncations survived. */
#include "target.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    static uint8_t bytes[1 << 20];
    for (int i = 1; i < argc; i++) {
        FILE *in = fopen(argv[i], "rb");
        const size_t size = in ? fread(bytes, 1, sizeof bytes, in) : 0;
        if (!in || fclose(in) != 0 || !accepts(bytes, size)) {
            printf("%s was not accepted\n", argv[i]);
            return 1;
        }
        for (size_t length = 0; length < size; length += 1 + size / 200) {
            (void)accepts(bytes, length);
        }
    }
    return 0;
}
