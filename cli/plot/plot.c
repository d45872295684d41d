#include "plot/plot.h"

#include "output/output.h"
#include "plot/page/page.h"
#include "plot/panels.h"
#include "plot/parts/figure.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <string.h>

#define PIXELS_PER_POINT 1.5 /* 108 to the inch, at which the smallest text is still sharp */

typedef enum { PNG, SVG, PDF, HTML, UNKNOWN } picture_kind;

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
    if (span_is(text, ".html") || span_is(text, ".htm")) {
        return HTML;
    }
    return span_is(text, ".pdf") ? PDF : UNKNOWN;
}

outcome plot_check(const char *path)
{
    return kind_of(path) != UNKNOWN
               ? DONE
               : FAIL(BAD_USAGE,
                      "--plot %s is of no known kind: end the name in .png, .svg, .pdf or .html",
                      path);
}

bool plot_shows_rows(const char *path)
{
    return path && kind_of(path) == HTML;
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

static cairo_surface_t *create_surface(FILE *out, picture_kind kind, double width, double height)
{
    if (kind == SVG) {
        return cairo_svg_surface_create_for_stream(write_bytes, out, width, height);
    }
    if (kind == PDF) {
        return cairo_pdf_surface_create_for_stream(write_bytes, out, width, height);
    }
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(width * PIXELS_PER_POINT),
                                      (int)(height * PIXELS_PER_POINT));
}

/* A white sheet. finish_picture must follow. */
static cairo_t *begin_picture(FILE *out, picture_kind kind, double width, double height)
{
    cairo_surface_t *surface = create_surface(out, kind, width, height);
    cairo_t *pen = cairo_create(surface);
    cairo_surface_destroy(surface); /* the pen holds it */
    if (kind == PNG) {
        cairo_scale(pen, PIXELS_PER_POINT, PIXELS_PER_POINT);
    }
    use_font(pen, 12, false);
    use_colour(pen, grey_of(1));
    cairo_paint(pen);
    return pen;
}

/* `status` is that of the drawing. */
static outcome finish_picture(FILE *out, picture_kind kind, cairo_t *pen, outcome status)
{
    cairo_surface_t *surface = cairo_surface_reference(cairo_get_target(pen));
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

static outcome draw_panels(FILE *out, picture_kind kind, const loaded *source, const view *result)
{
    map_plan maps[2];
    const size_t count = plan_maps(source, result, maps);
    const double width = (double)((count + draw_chart(NULL, 0, result)) * PANEL_WIDTH);
    cairo_t *pen = begin_picture(out, kind, width, PANEL_HEIGHT);
    outcome status = DONE;
    for (size_t i = 0; i < count && status == DONE; i++) {
        status =
            draw_map(pen, i, source, result, maps[i].axes, maps[i].prediction, maps[i].with_points);
    }
    (void)draw_chart(pen, count, result);
    return finish_picture(out, kind, pen, status);
}

static outcome draw_parts(FILE *out, picture_kind kind, const loaded *source, const view *shown)
{
    scene found;
    outcome status = scene_make(source, shown, &found);
    if (status == DONE) {
        const figure layout = figure_of(&found);
        cairo_t *pen = begin_picture(out, kind, layout.width, layout.height);
        status = finish_picture(out, kind, pen, figure_draw(pen, &layout));
    }
    scene_release(&found);
    return status;
}

static outcome draw(FILE *out, picture_kind kind, const loaded *source, const view *shown)
{
    if (kind == HTML) {
        return page_write(out, source, shown);
    }
    if (field_value(shown, "n_parts") > 0) {
        return draw_parts(out, kind, source, shown);
    }
    return draw_panels(out, kind, source, &(view){.raw = shown->raw});
}

outcome plot_write(const char *path, const loaded *source, const view *shown)
{
    output file;
    TRY(output_begin(path, &file));
    const outcome status = draw(file.stream, kind_of(path), source, shown);
    if (status != DONE) {
        output_abandon(&file);
        return status;
    }
    return output_finish(&file);
}
