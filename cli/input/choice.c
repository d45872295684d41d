#include "input/choice.h"

#include "input/values/scan.h"
#include "number.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *file;
    const columns *input;
    const column_sample *samples;
} table_sample;

static outcome find(const table_sample *from, span name, const char *flag, quantity *out)
{
    if (quantity_find(from->input, trim(name), from->samples, out)) {
        return DONE;
    }
    return FAIL(BAD_USAGE, "%s has no single column '%.*s'. Give --%s a name or a number from: %s",
                from->file, SHOWN(trim(name)), flag, columns_list(from->input).text);
}

static outcome choose_named(const table_sample *from, const char *wanted, choice *out)
{
    for (span rest = span_of(wanted); rest.start; out->dim++) {
        const span name = take_piece(&rest, ',');
        if (out->dim == MOST_COORDINATES) {
            return FAIL(BAD_USAGE, "--columns is limited to %d columns: name fewer",
                        MOST_COORDINATES);
        }
        TRY(find(from, name, "columns", &out->coordinates[out->dim]));
        for (size_t j = 0; j < out->dim; j++) {
            if (out->coordinates[j].column == out->coordinates[out->dim].column) {
                return FAIL(BAD_USAGE, "--columns has '%.*s' twice: name each column once",
                            SHOWN(name));
            }
        }
    }
    return DONE;
}

/* With `likely`, a column's values and the words in its name count too. */
static size_t count_meaning(const table_sample *from, role meaning, bool likely, size_t *index)
{
    if (!likely) {
        return columns_meaning(from->input, meaning, index);
    }
    size_t matches = 0;
    for (size_t i = 0; i < from->input->count; i++) {
        if (quantity_meaning(from->input, i, from->samples) == meaning) {
            *index = i;
            matches++;
        }
    }
    return matches;
}

static size_t count_pairs(const table_sample *from, bool likely, size_t *chosen)
{
    size_t pairs = 0;
    for (role first = ROLE_X; first < ROLE_DECLINATION; first += 2) {
        size_t found[2] = {0, 0};
        const size_t ways = count_meaning(from, first, likely, &found[0]) *
                            count_meaning(from, first + 1, likely, &found[1]);
        pairs += ways;
        if (ways > 0) {
            memcpy(chosen, found, sizeof found);
        }
    }
    return pairs;
}

static outcome choose_usual(const table_sample *from, choice *out)
{
    size_t chosen[2] = {0, 1};
    size_t pairs = from->input->has_positions ? 1 : count_pairs(from, false, chosen);
    if (pairs == 0 && from->input->count != 2) {
        pairs = count_pairs(from, true, chosen);
    }
    if (pairs > 1 || (pairs == 0 && from->input->count != 2)) {
        return FAIL(BAD_DATA,
                    "%s has %s. Give --columns the names or numbers of the coordinates, from: %s",
                    from->file,
                    pairs ? "more than one pair of coordinates"
                          : "no columns with the usual names of coordinates",
                    columns_list(from->input).text);
    }
    for (; out->dim < 2; out->dim++) {
        out->coordinates[out->dim] = quantity_at(from->input, chosen[out->dim], from->samples);
    }
    return DONE;
}

static outcome choose_depth(const table_sample *from, choice *out)
{
    bool in_order = out->dim == 2 || out->dim == 3;
    for (size_t j = 0; j < 2 && in_order; j++) {
        in_order = out->coordinates[j].meaning != ROLE_DEPTH;
    }
    if (!in_order || (out->dim == 3 && is_horizontal(out->coordinates[2].meaning))) {
        return FAIL(BAD_USAGE,
                    "--depth needs two horizontal coordinates: give --columns those two, "
                    "or those two and then the depth");
    }
    if (out->dim == 3) {
        return DONE;
    }
    size_t column = NO_COLUMN;
    if (!columns_find(from->input, span_of("depth"), &column)) {
        return FAIL(BAD_DATA,
                    "%s has no single column of depths. Name it third, as in --columns x,y,z "
                    "--depth, and leave out --depth if it counts upward. The columns are: %s",
                    from->file, columns_list(from->input).text);
    }
    out->coordinates[out->dim++] = quantity_at(from->input, column, from->samples);
    return DONE;
}

static outcome choose_errors(const table_sample *from, const char *wanted, choice *out)
{
    for (span rest = span_of(wanted); rest.start; out->error_count++) {
        if (out->error_count == MOST_ERROR_COLUMNS) {
            return FAIL(
                BAD_USAGE,
                "--errors is limited to the %d distinct entries of a covariance: name fewer",
                MOST_ERROR_COLUMNS);
        }
        TRY(find(from, take_piece(&rest, ','), "errors", &out->errors[out->error_count]));
    }
    return DONE;
}

/* Digits that are no whole date, such as 202002, can still be compared with a column of the like.
 */
static void read_long_operand(const column_sample *sample, filter *self)
{
    double years = 0;
    if (parse_any_time(self->text, &years)) {
        self->operand = years;
    } else if (sample->numbers > 0 && sample->most_digits == count_digits(self->text)) {
        self->subject.kind = PLAIN;
    } else {
        self->by_text = true;
    }
}

/* The operand is in the column's own unit, unless it is a date or a decimal year, which has at most
 * four digits. */
static void read_operand(const table_sample *from, filter *self)
{
    const bool numeric = parse_real(self->text, &self->operand);
    if (numeric && fabs(self->operand) > 1e4 && self->subject.kind == EPOCH) {
        (void)time_from_epoch(self->operand, &self->operand);
    } else if (numeric && fabs(self->operand) > 1e4 && self->subject.kind == DATED) {
        read_long_operand(&from->samples[self->subject.column], self);
    } else if (!numeric) {
        self->by_text = quantity_is_time(&self->subject) && self->subject.meaning != ROLE_YEAR
                            ? !parse_any_time(self->text, &self->operand)
                            : !parse_time(self->text, &self->operand);
    }
    const time_columns *time = &self->subject.time;
    if (numeric && self->subject.kind == DATED && time->clock_width == 4 &&
        self->text.length <= 4) {
        complain("--where takes %.*s as a year; to test the clock alone, name its column as %zu",
                 SHOWN(self->text), time->clock + 1);
    }
    if (!numeric && !self->by_text) {
        quantity_take_as_time(&self->subject, from->samples);
    }
}

/* A filter is a name, then one of < <= = == != >= >, and then a number, a time or a word. */
static outcome read_filter(const table_sample *from, const char *text, filter *out)
{
    const size_t name_length = strcspn(text, "<>=!");
    const span sign = {text + name_length, strspn(text + name_length, "<>=!")};
    const bool unequal = span_equals(sign, "!=");
    *out = (filter){.passes = {*sign.start == '<' || unequal,
                               !unequal && memchr(sign.start, '=', sign.length),
                               *sign.start == '>' || unequal},
                    .text = trim(span_of(sign.start + sign.length))};
    const bool known =
        unequal || (sign.length > 0 && *sign.start != '!' &&
                    (sign.length == 1 || (sign.length == 2 && sign.start[1] == '=')));
    if (known) {
        TRY(find(from, (span){text, name_length}, "where", &out->subject));
    }
    if (out->text.length > 1 && strchr("'\"", *out->text.start) &&
        out->text.start[out->text.length - 1] == *out->text.start) {
        out->text = (span){out->text.start + 1, out->text.length - 2};
    }
    if (known) {
        read_operand(from, out);
    }
    if (!known || (out->by_text && (out->passes[IF_BELOW] != out->passes[IF_ABOVE] ||
                                    out->subject.kind != PLAIN))) {
        return FAIL(BAD_USAGE,
                    "--where '%.80s' is not a comparison: write it like 'mag>=4.5', "
                    "'time<2005-11-08' or 'type=earthquake'",
                    text);
    }
    return DONE;
}

/* Seconds since 1970, a spreadsheet's serial numbers and Julian days cannot be told apart. */
static void notice_plain_time(const table_sample *from, const quantity *used)
{
    const bool named_as_time = used->meaning == ROLE_DATE ||
                               (used->meaning == ROLE_TIME && !span_is(span_of(used->name), "t"));
    if (named_as_time && used->kind == PLAIN && !used->in_years &&
        from->samples[used->column].most_digits > 4) {
        complain("%s: the column '%.40s' is taken as plain numbers, and not as dates; for decimal "
                 "years, write it as 2005-10-08T03:50:40",
                 from->file, used->name);
    }
}

outcome choice_make(const char *file, const columns *input, const column_sample *samples,
                    const column_request *asked, choice *out)
{
    static const char *const flags[] = {
        [EXTRA_MARKS] = "marks", [EXTRA_WEIGHTS] = "weights", [EXTRA_START] = "start"};
    const table_sample from = {file, input, samples};
    if (asked->coordinates) {
        TRY(choose_named(&from, asked->coordinates, out));
    } else {
        TRY(choose_usual(&from, out));
    }
    if (asked->depth) {
        TRY(choose_depth(&from, out));
    }
    if (asked->errors) {
        TRY(choose_errors(&from, asked->errors, out));
    }
    for (size_t i = 0; i < EXTRA_COUNT; i++) {
        out->has_extra[i] = asked->extras[i];
        if (asked->extras[i]) {
            TRY(find(&from, span_of(asked->extras[i]), flags[i], &out->extras[i]));
        }
    }
    for (; asked->filters[out->filter_count]; out->filter_count++) {
        TRY(read_filter(&from, asked->filters[out->filter_count],
                        &out->filters[out->filter_count]));
        if (!out->filters[out->filter_count].by_text) {
            notice_plain_time(&from, &out->filters[out->filter_count].subject);
        }
    }
    for (size_t j = 0; j < out->dim; j++) {
        notice_plain_time(&from, &out->coordinates[j]);
    }
    return DONE;
}

cell_status filter_apply(const filter *self, const span *row, bool decimal_comma, bool *passes)
{
    if (self->by_text) {
        const span cell = trim(row[self->subject.column]);
        const bool equal = cell.length == self->text.length &&
                           memcmp(cell.start, self->text.start, cell.length) == 0;
        *passes = (self->text.length == 0 || !is_missing(cell)) &&
                  self->passes[equal ? IF_EQUAL : IF_BELOW];
        return PRESENT;
    }
    double value = 0;
    const cell_status found = quantity_read(&self->subject, row, decimal_comma, &value);
    size_t comparison = IF_BELOW;
    if (value > self->operand) {
        comparison = IF_ABOVE;
    } else if (value == self->operand) {
        comparison = IF_EQUAL;
    }
    *passes = found == PRESENT && self->passes[comparison];
    return found;
}
