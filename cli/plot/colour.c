#include "plot/colour.h"

#include <math.h>

static colour from_hex(unsigned hex)
{
    return (colour){(hex >> 16) / 255.0, (hex >> 8 & 0xFF) / 255.0, (hex & 0xFF) / 255.0};
}

colour colour_of_palette(size_t index)
{
    static const unsigned palette[PALETTE_SIZE] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                                   0xE69F00, 0x56B4E9, 0x332288, 0x882255};
    return from_hex(palette[index]);
}

colour colour_of_label(size_t label)
{
    return label == 0 ? from_hex(0xA8A8A8) : colour_of_palette((label - 1) % LABEL_COLOURS);
}

colour grey_of(double lightness)
{
    return (colour){lightness, lightness, lightness};
}

colour darker(colour chosen)
{
    const double kept = 0.55; /* of each channel: the hue can still be told */
    return (colour){kept * chosen.red, kept * chosen.green, kept * chosen.blue};
}

colour colour_of_share(double share)
{
    static const unsigned stops[] = {0xFFFBE0, 0xF4D98A, 0x7DBFA5, 0x2F7FA8, 0x1B2A63};
    const double place = 4 * fmin(fmax(share, 0), 1 - 1e-9);
    const colour a = from_hex(stops[(size_t)place]);
    const colour b = from_hex(stops[(size_t)place + 1]);
    const double t = place - floor(place);
    return (colour){a.red + t * (b.red - a.red), a.green + t * (b.green - a.green),
                    a.blue + t * (b.blue - a.blue)};
}

colour backdrop_of_share(double share)
{
    const double darkness = 0.01 + 0.2 * fmin(fmax(share, 0), 1);
    return (colour){1 - darkness, 1 - 0.95 * darkness, 1 - 0.85 * darkness};
}
