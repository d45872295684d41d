#include "plot/parts/key.h"

#include "plot/axes.h"

#include <math.h>

enum { NUMBER, KIND, POINTS, LENGTH, STRIKE, DIP, COLUMNS };

/* Where the text of each column ends, in points from the left; that of the kind begins there. The
 * first row is for two dimensions, which have no dip. */
static const double column_places[2][COLUMNS] = {{42, 54, 155, 240, 300, 0},
                                                 {42, 52, 141, 219, 266, 300}};

enum { SYMBOL_WIDTH = 22, RULE_GAP = 4 }; /* in points */

typedef struct {
    cairo_t *pen; /* or NULL */
    const scene *of;
    double left, y; /* y is the top of the next line */
} cursor;

/* With commas between its thousands. */
static word count_text(size_t count)
{
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%zu", count);
    word self = {""};
    for (int i = 0, used = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            self.text[used++] = ',';
        }
        self.text[used++] = digits[i];
    }
    return self;
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

void draw_title(cairo_t *pen, const scene *of, double left, double y)
{
    const size_t features = (size_t)field_value(of->shown, "n_features");
    const word counts[3] = {count_text(features), count_text(of->part_count),
                            count_text((size_t)field_value(of->shown, "n_points"))};
    char text[160];
    (void)snprintf(text, sizeof text, "%s feature%s with %s part%s, among %s points",
                   counts[0].text, plural(features), counts[1].text, plural(of->part_count),
                   counts[2].text);
    use_font(pen, 15, false);
    draw_text(pen, left, y, 0, text);
}

static void draw_rule(cursor *at)
{
    if (at->pen) {
        use_colour(at->pen, grey_of(0));
        cairo_set_line_width(at->pen, 0.6);
        draw_segment(at->pen, at->left, at->y, at->left + KEY_WIDTH, at->y);
    }
    at->y += RULE_GAP;
}

static void draw_cells(cursor *at, const word *cells)
{
    const size_t count = at->of->dim == 3 ? COLUMNS : DIP;
    for (size_t i = 0; at->pen && i < count; i++) {
        draw_text(at->pen, at->left + column_places[at->of->dim == 3][i],
                  at->y + TEXT_LINE_HEIGHT / 2.0, i != KIND, cells[i].text);
    }
    at->y += TEXT_LINE_HEIGHT;
}

static void draw_swatch(const cursor *at, colour ink, double radius)
{
    if (at->pen) {
        use_colour(at->pen, ink);
        draw_dot(at->pen, at->left + 7, at->y + TEXT_LINE_HEIGHT / 2.0, radius);
    }
}

/* The strike of a spot or a region says little, and is left out. A curve's dip is its plunge. */
static void draw_part(cursor *at, const part *listed)
{
    const double length = scene_measure(at->of, listed, "lengths");
    const char *unit = at->of->true_axes == at->of->dim ? unit_of_lengths(at->of->source) : NULL;
    word cells[COLUMNS] = {[POINTS] = count_text(listed->count)};
    const size_t size = sizeof cells->text;
    (void)snprintf(cells[NUMBER].text, size, "%zu", listed->number);
    (void)snprintf(cells[KIND].text, size, "%s",
                   field_of(at->of->shown, "part_kinds").texts[listed->number - 1]);
    (void)snprintf(cells[LENGTH].text, size,
                   length >= 9.95 && length < 1e6 ? "%.0f%s%.3s" : "%#.2g%s%.3s", length,
                   unit ? " " : "", unit ? unit : "");
    if (listed->trace.count + listed->outline.count > 0) {
        (void)snprintf(cells[STRIKE].text, size, "%03.0f°",
                       scene_measure(at->of, listed, "strikes"));
        (void)snprintf(cells[DIP].text, size, "%.0f°", scene_measure(at->of, listed, "dips"));
    }
    draw_swatch(at, listed->ink, 4.5);
    draw_cells(at, cells);
}

static void draw_note(cursor *at, const char *text)
{
    if (at->pen) {
        draw_text(at->pen, at->left + SYMBOL_WIDTH, at->y + TEXT_LINE_HEIGHT / 2.0, 0, text);
    }
    at->y += TEXT_LINE_HEIGHT;
}

static void draw_line_symbol(cursor *at, bool with_tick, const char *text)
{
    const double y = at->y + TEXT_LINE_HEIGHT / 2.0;
    if (at->pen) {
        use_colour(at->pen, grey_of(0.15));
        cairo_set_line_width(at->pen, 1.4);
        draw_segment(at->pen, at->left, y, at->left + 14, y);
        draw_segment(at->pen, at->left + 7, y, at->left + 7, y + (with_tick ? 5 : 0));
    }
    draw_note(at, text);
}

static void draw_symbols(cursor *at)
{
    const scene *of = at->of;
    char text[128];
    if (of->part_count > of->listed_count) {
        const size_t others = of->part_count - of->listed_count;
        const word count = count_text(others);
        (void)snprintf(text, sizeof text, "%s smaller part%s, not numbered", count.text,
                       plural(others));
        draw_swatch(at, of->parts[of->listed_count].ink, 2.2);
        draw_note(at, text);
    }
    const word counts[2] = {count_text(of->clutter.count), count_text(of->remote_count)};
    (void)snprintf(text, sizeof text,
                   of->remote_count > 0 ? "clutter: %s point%s, %s out of view"
                                        : "clutter: %s point%s",
                   counts[0].text, plural(of->clutter.count), counts[1].text);
    draw_swatch(at, of->clutter.ink, 2.2);
    draw_note(at, text);
    if (field_of(of->shown, "trace_points").count > 0) {
        draw_line_symbol(at, false, "trace of a curve");
    }
    if (field_of(of->shown, "outline_points").count > 0) {
        draw_line_symbol(at, true, "sheet at its middle, with a tick down the dip");
    }
}

double draw_key(cairo_t *pen, const scene *of, double left, double top)
{
    static const word headings[COLUMNS] = {{"part"},   {"kind"},   {"points"},
                                           {"length"}, {"strike"}, {"dip"}};
    cursor at = {pen, of, left, top};
    draw_rule(&at);
    draw_cells(&at, headings);
    at.y += RULE_GAP;
    draw_rule(&at);
    for (size_t k = 0; k < of->listed_count; k++) {
        draw_part(&at, &of->parts[k]);
    }
    at.y += RULE_GAP;
    draw_rule(&at);
    draw_symbols(&at);
    return at.y - top;
}
