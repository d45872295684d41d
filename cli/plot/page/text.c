#include "plot/page/text.h"

#include "plot/label.h"

/* With no "<", nothing in the text can end the element or open a comment. */
void write_page_text(FILE *out, const char *text)
{
    const label_text clean = label_of(text);
    (void)putc('"', out);
    for (const char *rest = clean.text; *rest;) {
        const size_t plain = strcspn(rest, "\"\\<");
        (void)fwrite(rest, 1, plain, out);
        rest += plain;
        if (*rest) {
            (void)fprintf(out, "\\u%04x", (unsigned)*rest++);
        }
    }
    (void)putc('"', out);
}

/* Takes one cell off the front, up to its comma, and undoes its quoting. */
static label_text take_cell(span *rest)
{
    label_text cell = {""};
    size_t length = 0;
    bool is_quoted = false;
    size_t i = 0;
    for (; i < rest->length && (is_quoted || rest->start[i] != ','); i++) {
        const bool is_quote = rest->start[i] == '"';
        const bool is_doubled = is_quote && !is_quoted && i > 0;
        is_quoted ^= is_quote;
        if ((!is_quote || is_doubled) && length + 1 < sizeof cell.text) {
            cell.text[length++] = rest->start[i];
        }
    }
    *rest = (span){rest->start + i, rest->length - i};
    return cell;
}

/* A kept cell that a spreadsheet would run as a formula has been given an apostrophe. */
static const char *without_guard(const char *cell)
{
    return cell[0] == '\'' && cell[1] && strchr("=+-@", cell[1]) ? cell + 1 : cell;
}

/* Every cell but the first of its row has a comma before it. */
void write_page_cells(FILE *out, span csv, size_t *written, size_t most)
{
    while (csv.length > 0 && *written < most) {
        if ((*written)++ > 0) {
            (void)putc(',', out);
            csv = (span){csv.start + 1, csv.length - 1};
        }
        const label_text cell = take_cell(&csv);
        write_page_text(out, without_guard(cell.text));
    }
}
