#include "plot/plot.h"

#include "output/output.h"
#include "plot/panels.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <string.h>

#define PIXELS_PER_POINT 1.5 /* 108 to the inch, at which the smallest text is still sharp */

typedef enum { PNG, SVG, PDF, UNKNOWN } picture_kind;

typedef struct {
    size_t axes[2];
    const pp_field *prediction; /* or NULL */
    bool with_points;
} map_plan;

static picture_kind kind_of(const char *path)
{
    const char *ending = strrchr(path, '.');
    const span text = span_of(ending ? ending : "");
    if (span_is(text, ".png") || strcmp(path, "-") == 0) {
        return PNG;
    }
    if (span_is(text, ".svg")) {
        return SVG;
    }
    return span_is(text, ".pdf") ? PDF : UNKNOWN;
}

outcome plot_check(const char *path)
{
    return kind_of(path) != UNKNOWN
               ? DONE
               : FAIL(BAD_USAGE,
                      "--plot %s is of no known kind: end the name in .png, .svg or .pdf", path);
}

/* Returns how many, up to two. Each coordinate of space gets a map against time. Otherwise the
 * points are shown, unless the fit is a posterior: then what it predicts says more than they do. */
static size_t plan_maps(const loaded *source, const view *result, map_plan *maps)
{
    const field time_axis = field_with_role(result, PP_ROLE_TIME_AXIS, "");
    const size_t time = time_axis.ints ? (size_t)*time_axis.ints : 0;
    if (time > 0 && source->input.choice.dim == 3) {
        maps[0] = (map_plan){{time - 1, time == 1}, NULL, true};
        maps[1] = (map_plan){{time - 1, time == 3 ? 1 : 2}, NULL, true};
        return 2;
    }
    maps[0] = (map_plan){{0, 1}, NULL, true};
    if (source->input.choice.dim == 2) {
        maps[0].prediction = prediction_with_role(result, PP_ROLE_CLUTTER_INTENSITY);
    }
    const pp_field *error = prediction_with_role(result, PP_ROLE_STANDARD_ERROR);
    if (!error || source->input.choice.dim != 2) {
        return 1;
    }
    const pp_field *probability = prediction_with_role(result, PP_ROLE_PROBABILITY);
    if (probability) {
        maps[1] = (map_plan){{0, 1}, probability, false};
        return 2;
    }
    const pp_field *intensity = prediction_with_role(result, PP_ROLE_INTENSITY);
    maps[0] = (map_plan){{0, 1}, intensity, !intensity};
    maps[1] = (map_plan){{0, 1}, error, false};
    return 2;
}

/* A failed write is reported when the output is finished. */
static cairo_status_t write_bytes(void *stream, const unsigned char *bytes, unsigned length)
{
    (void)fwrite(bytes, 1, length, stream);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_surface(FILE *out, picture_kind kind, double width)
{
    if (kind == SVG) {
        return cairo_svg_surface_create_for_stream(write_bytes, out, width, PANEL_HEIGHT);
    }
    if (kind == PDF) {
        return cairo_pdf_surface_create_for_stream(write_bytes, out, width, PANEL_HEIGHT);
    }
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(width * PIXELS_PER_POINT),
                                      (int)(PANEL_HEIGHT * PIXELS_PER_POINT));
}

static outcome draw(FILE *out, picture_kind kind, const loaded *source, const view *result)
{
    map_plan maps[2];
    const size_t count = plan_maps(source, result, maps);
    const double width = (double)((count + draw_chart(NULL, 0, result)) * PANEL_WIDTH);
    cairo_surface_t *surface = create_surface(out, kind, width);
    cairo_t *pen = cairo_create(surface);
    if (kind == PNG) {
        cairo_scale(pen, PIXELS_PER_POINT, PIXELS_PER_POINT);
    }
    cairo_select_font_face(pen, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_source_rgb(pen, 1, 1, 1);
    cairo_paint(pen);
    outcome status = DONE;
    for (size_t i = 0; i < count && status == DONE; i++) {
        status =
            draw_map(pen, i, source, result, maps[i].axes, maps[i].prediction, maps[i].with_points);
    }
    (void)draw_chart(pen, count, result);
    cairo_status_t drawn = cairo_status(pen);
    cairo_destroy(pen);
    if (drawn == CAIRO_STATUS_SUCCESS && kind == PNG) {
        drawn = cairo_surface_write_to_png_stream(surface, write_bytes, out);
    }
    cairo_surface_finish(surface); /* an SVG or a PDF is written only now */
    if (drawn == CAIRO_STATUS_SUCCESS) {
        drawn = cairo_surface_status(surface);
    }
    cairo_surface_destroy(surface);
    if (status == DONE && drawn != CAIRO_STATUS_SUCCESS) {
        return FAIL(BAD_DATA, "the picture could not be drawn: %s", cairo_status_to_string(drawn));
    }
    return status;
}

outcome plot_write(const char *path, const loaded *source, const pp_result *result)
{
    output file;
    TRY(output_begin(path, &file));
    const outcome status = draw(file.stream, kind_of(path), source, &(view){.raw = result});
    if (status != DONE) {
        output_abandon(&file);
        return status;
    }
    return output_finish(&file);
}
