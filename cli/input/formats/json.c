#include "input/formats/json.h"

#include "input/values/scan.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <yajl/yajl_parse.h>

enum {
    LONGEST_TOKEN_MIB = 16, /* yajl reads a token anew with each block that it spans */
    MOST_BLOCKS = 16        /* yajl holds seven allocations, and one for a message */
};

/* yajl does not check its allocations. So one that fails jumps out of it, and all are kept here to
 * be freed. */
typedef struct {
    jmp_buf escape;
    void *blocks[MOST_BLOCKS];
    csv_reader *reader; /* or NULL, with all the JSON in `text` */
    span text;
    json_handler handle;
    void *context;
    outcome status;
    bool valid;
    size_t depth, line;
    size_t quiet_bytes; /* those given to yajl since its last token */
} json_parser;

static void **slot_of(json_parser *self, const void *block)
{
    size_t i = 0;
    while (i + 1 < MOST_BLOCKS && self->blocks[i] != block) {
        i++;
    }
    return &self->blocks[i];
}

static void *resize_block(void *context, void *block, size_t size)
{
    json_parser *self = context;
    void **slot = slot_of(self, block);
    void *resized = realloc(block, size);
    if (!resized) {
        longjmp(self->escape, 1);
    }
    *slot = resized;
    return resized;
}

static void *allocate_block(void *context, size_t size)
{
    return resize_block(context, NULL, size);
}

static void free_block(void *context, void *block)
{
    *slot_of(context, block) = NULL;
    free(block);
}

static int give(json_parser *self, json_kind kind, span text)
{
    self->quiet_bytes = 0;
    self->status = self->handle(self->context, &(json_token){kind, text, self->depth});
    return self->status == DONE;
}

static int refuse(json_parser *self, const char *fault)
{
    self->valid = false;
    if (self->reader) {
        self->status = FAIL(BAD_DATA, "%s %s", self->reader->name, fault);
    }
    return 0;
}

static int give_text(json_parser *self, json_kind kind, const unsigned char *text, size_t length)
{
    if (memchr(text, '\0', length)) {
        return refuse(self, "has \\u0000 in a string: remove it");
    }
    return give(self, kind, (span){(const char *)text, length});
}

static int give_opening(json_parser *self, json_kind kind, const char *bracket)
{
    if (self->depth == DEEPEST_JSON) {
        return refuse(self, "is past the limit of 2048 levels of nesting for JSON: save it as CSV");
    }
    const int going = give(self, kind, span_of(bracket));
    self->depth++;
    return going;
}

static int give_closing(json_parser *self, const char *bracket)
{
    self->depth--;
    return give(self, JSON_END, span_of(bracket));
}

static int on_null(void *self)
{
    return give(self, JSON_NULL, span_of("null"));
}

static int on_boolean(void *self, int value)
{
    return give(self, JSON_BOOLEAN, span_of(value ? "true" : "false"));
}

static int on_number(void *self, const char *text, size_t length)
{
    return give(self, JSON_NUMBER, (span){text, length});
}

static int on_string(void *self, const unsigned char *text, size_t length)
{
    return give_text(self, JSON_STRING, text, length);
}

static int on_key(void *self, const unsigned char *text, size_t length)
{
    return give_text(self, JSON_KEY, text, length);
}

static int on_object(void *self)
{
    return give_opening(self, JSON_OBJECT, "{");
}

static int on_object_end(void *self)
{
    return give_closing(self, "}");
}

static int on_array(void *self)
{
    return give_opening(self, JSON_ARRAY, "[");
}

static int on_array_end(void *self)
{
    return give_closing(self, "]");
}

static size_t count_lines(span text)
{
    size_t count = 0;
    for ((void)take_piece(&text, '\n'); text.start; (void)take_piece(&text, '\n')) {
        count++;
    }
    return count;
}

/* An empty block ends the text. */
static outcome parse_block(json_parser *self, yajl_handle parser, span block)
{
    self->quiet_bytes += block.length;
    const yajl_status status =
        block.length > 0 ? yajl_parse(parser, (const unsigned char *)block.start, block.length)
                         : yajl_complete_parse(parser);
    self->valid &= status == yajl_status_ok;
    if (status == yajl_status_error && self->reader) {
        const size_t used = yajl_get_bytes_consumed(parser);
        span reason = span_of((const char *)yajl_get_error(parser, 0, NULL, 0));
        reason = take_line(&reason);
        block.length = used < block.length ? used : block.length;
        return FAIL(BAD_DATA, "%s, line %zu: %.*s; export the GeoJSON again", self->reader->name,
                    self->line + count_lines(block), (int)reason.length, reason.start);
    }
    if (self->quiet_bytes > (size_t)LONGEST_TOKEN_MIB << 20) {
        (void)refuse(self, "has a string or a number past the limit of 16 MiB: remove it");
    }
    self->line += count_lines(block);
    return self->status;
}

static outcome parse_blocks(json_parser *self)
{
    static const yajl_callbacks callbacks = {on_null,       on_boolean, NULL,        NULL,
                                             on_number,     on_string,  on_object,   on_key,
                                             on_object_end, on_array,   on_array_end};
    yajl_alloc_funcs memory = {allocate_block, resize_block, free_block, self};
    yajl_handle parser = yajl_alloc(&callbacks, &memory, self);
    span block;
    do {
        block = take_bytes(&self->text, self->text.length);
        if (self->reader) {
            TRY(csv_take_block(self->reader, &block));
        }
        TRY(parse_block(self, parser, block));
    } while (block.length > 0 && self->valid);
    return DONE;
}

static outcome parse_or_escape(json_parser *self)
{
    if (setjmp(self->escape) != 0) {
        return FAIL_MEMORY();
    }
    return parse_blocks(self);
}

static outcome parse(json_parser *self)
{
    self->valid = true;
    self->line = 1;
    const outcome status = parse_or_escape(self);
    for (size_t i = 0; i < MOST_BLOCKS; i++) {
        free(self->blocks[i]);
    }
    return status;
}

outcome json_read(csv_reader *reader, json_handler handle, void *context)
{
    return parse(&(json_parser){
        .reader = reader, .text = span_of(""), .handle = handle, .context = context});
}

outcome json_read_text(span text, json_handler handle, void *context, bool *valid)
{
    json_parser self = {.text = text, .handle = handle, .context = context};
    const outcome status = parse(&self);
    *valid = self.valid;
    return status;
}

bool is_json(span start)
{
    (void)take_run_of(&start, " \t\r\n");
    const bool opens = take_one_of(&start, "{");
    (void)take_run_of(&start, " \t\r\n");
    return opens && take_one_of(&start, "\"");
}

void json_add_string(buffer *out, span text)
{
    static const char special[] = "\"\\\b\f\n\r\t";
    buffer_add_byte(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        const char *found = memchr(special, text.start[i], sizeof special - 1);
        if (found) {
            buffer_add_byte(out, '\\');
            buffer_add_byte(out, "\"\\bfnrt"[found - special]);
        } else if ((unsigned char)text.start[i] < ' ') {
            buffer_print(out, "\\u%04X", (unsigned)text.start[i]);
        } else {
            buffer_add_byte(out, text.start[i]);
        }
    }
    buffer_add_byte(out, '"');
}

void json_add_token(buffer *out, const json_token *token)
{
    if (token->kind != JSON_END && out->size > 0 && !strchr("[{:", out->bytes[out->size - 1])) {
        buffer_add_byte(out, ',');
    }
    if (token->kind == JSON_STRING || token->kind == JSON_KEY) {
        json_add_string(out, token->text);
    } else {
        buffer_add(out, token->text);
    }
    if (token->kind == JSON_KEY) {
        buffer_add_byte(out, ':');
    }
}
