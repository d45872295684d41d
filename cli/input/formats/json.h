/* JSON as a stream of tokens, through yajl. Numbers keep their text. */
#ifndef CLI_INPUT_FORMATS_JSON_H
#define CLI_INPUT_FORMATS_JSON_H

#include "input/formats/csv.h"

enum { DEEPEST_JSON = 2048 };

typedef enum {
    JSON_NULL,
    JSON_BOOLEAN,
    JSON_NUMBER,
    JSON_STRING,
    JSON_KEY,
    JSON_OBJECT,
    JSON_ARRAY,
    JSON_END
} json_kind;

typedef struct {
    json_kind kind;
    span text;    /* a string or a key decoded, and anything else as it was written */
    size_t depth; /* the objects and arrays around it, which for a bracket leave out its own */
} json_token;

static inline bool json_is_scalar(const json_token *token)
{
    return token->kind <= JSON_STRING;
}

typedef outcome (*json_handler)(void *context, const json_token *token);

/* Whether the text opens as a JSON object. */
bool is_json(span start);

/* Gives the handler each token in the rest of the reader's text. */
outcome json_read(csv_reader *reader, json_handler handle, void *context);

/* Does the same for a text, and sets `valid` where the other would complain of bad JSON. */
outcome json_read_text(span text, json_handler handle, void *context, bool *valid);

/* Adds a string in quotes, with its escapes. */
void json_add_string(buffer *out, span text);

/* Adds a token to compact JSON, after a comma if one is due. */
void json_add_token(buffer *out, const json_token *token);

#endif
