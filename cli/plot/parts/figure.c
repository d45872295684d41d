#include "plot/parts/figure.h"

#include "plot/parts/key.h"
#include "plot/parts/plan.h"
#include "plot/parts/stereonet.h"

#include <math.h>

/* In points. */
enum {
    LEFT_MARGIN = 84, /* holds the numbers and the title of an axis */
    TOP_MARGIN = 46,  /* holds the figure's title */
    OUTER_MARGIN = 20,
    AXIS_HEIGHT = 46, /* below a frame */
    GAP = 30,         /* between panels, with the heading of the lower */
    MAP_SIDE = 620,   /* at most */
    ROW_HEIGHT = 300, /* of sections below the map, at most */
    STEREONET_SIDE = 280
};

/* Sections that together are less than so many times as wide as high would be tiny below the map,
 * and stand beside it. */
#define TALL_ASPECT 1.3

static double right_of(box place)
{
    return place.left + place.width;
}

static double bottom_of(box place)
{
    return place.top + place.height;
}

/* The key, and below it the stereonet or the closer look. Returns the bottom of the column. */
static double arrange_column(figure *self, double left)
{
    const scene *of = self->of;
    self->key = (box){left, TOP_MARGIN, KEY_WIDTH, draw_key(NULL, of, 0, 0)};
    const double top = bottom_of(self->key) + GAP;
    if (has_stereonet(of)) {
        self->stereonet = (box){left, top, STEREONET_SIDE, STEREONET_SIDE};
        return bottom_of(self->stereonet);
    }
    if (of->dim == 2) {
        const double level_with_map = TOP_MARGIN + self->map.height - KEY_WIDTH;
        const box place = {left, fmax(top, level_with_map), KEY_WIDTH, KEY_WIDTH};
        self->detail = plan_detail_frame(of, &self->map, place);
    }
    return fmax(bottom_of(self->key), self->detail.top + self->detail.height);
}

figure figure_of(const scene *of)
{
    figure self = {.of = of, .sections = sections_of(of)};
    const bool beside = self.sections.count > 0 && sections_aspect(&self.sections) < TALL_ASPECT;
    const double map_width = beside ? 0.75 * MAP_SIDE : MAP_SIDE;
    self.map = plan_frame(of, (box){LEFT_MARGIN, TOP_MARGIN, map_width, MAP_SIDE});
    double right = LEFT_MARGIN + self.map.width;
    double bottom = TOP_MARGIN + self.map.height + AXIS_HEIGHT;
    if (beside) {
        const box room = {right + LEFT_MARGIN, TOP_MARGIN, map_width, MAP_SIDE};
        const box taken = sections_arrange(&self.sections, room);
        right = right_of(taken);
        bottom = fmax(bottom, bottom_of(taken) + AXIS_HEIGHT);
    }
    bottom = fmax(bottom, arrange_column(&self, right + GAP));
    const double full_width = right_of(self.key) - LEFT_MARGIN;
    if (self.sections.count > 0 && !beside) {
        const box room = {LEFT_MARGIN, bottom + GAP / 2.0, full_width, ROW_HEIGHT};
        bottom = bottom_of(sections_arrange(&self.sections, room)) + AXIS_HEIGHT;
    }
    if (self.sections.count > 0) {
        self.caption = (box){LEFT_MARGIN, bottom + TEXT_LINE_HEIGHT, full_width, TEXT_LINE_HEIGHT};
        bottom = bottom_of(self.caption);
    }
    self.width = ceil(right_of(self.key) + OUTER_MARGIN);
    self.height = ceil(bottom + OUTER_MARGIN / 2.0);
    return self;
}

outcome figure_draw(cairo_t *pen, const figure *self)
{
    draw_title(pen, self->of, LEFT_MARGIN, TOP_MARGIN / 2.0);
    use_font(pen, 11, false);
    (void)draw_key(pen, self->of, self->key.left, self->key.top);
    TRY(plan_draw(pen, &self->sections, self->map, self->detail));
    if (self->stereonet.width > 0) {
        TRY(draw_stereonet(pen, self->of, self->stereonet));
    }
    if (self->caption.width > 0) {
        char text[320];
        sections_describe(&self->sections, text, sizeof text);
        (void)draw_paragraph(pen, self->caption.left, self->caption.top, self->caption.width, text);
    }
    return sections_draw(pen, &self->sections);
}
