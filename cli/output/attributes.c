#include "output/attributes.h"

#include <string.h>

/* The roles of the main measures, in the order of writing. */
static const pp_role main_roles[] = {PP_ROLE_SHARE,  PP_ROLE_STRIKE,    PP_ROLE_DIP,
                                     PP_ROLE_LENGTH, PP_ROLE_P_VALUE,   PP_ROLE_COUNT,
                                     PP_ROLE_VOLUME, PP_ROLE_INTENSITY, PP_ROLE_LABEL};

bool has_parts(const pp_method *method)
{
    const pp_field *kinds = NULL;
    return pp_method_find_field(method, "part_kinds", &kinds, NULL) == PP_OK;
}

word singular_of(const char *plural)
{
    word self = word_before(plural, '\0');
    const size_t length = strlen(self.text);
    if (length > 4 && strcmp(self.text + length - 4, "sses") == 0) {
        self.text[length - 2] = '\0';
    } else if (length > 1 && self.text[length - 1] == 's') {
        self.text[length - 1] = '\0';
    }
    return self;
}

/* The field's name in the singular, without its owner's: "chain_lengths" gives "length". A map is
 * flat, so a volume is an area. */
static word name_estimate(const field *values, const char *owners)
{
    const word owner = singular_of(owners);
    const size_t length = strlen(owner.text);
    const bool prefixed =
        strncmp(values->name, owner.text, length) == 0 && values->name[length] == '_';
    const word name = singular_of(values->name + (prefixed ? length + 1 : 0));
    return strcmp(name.text, "volume") == 0 ? (word){"area"} : name;
}

static attribute attribute_of(const view *result, const field *values, const char *owners)
{
    const field estimate = field_subject(result, values);
    if (values->role != PP_ROLE_STANDARD_ERROR || !estimate.name) {
        return (attribute){*values, name_estimate(values, owners)};
    }
    attribute self = {*values, name_estimate(&estimate, owners)};
    const size_t length = strlen(self.name.text);
    (void)snprintf(self.name.text + length, sizeof self.name.text - length, "_se");
    return self;
}

/* The numbers of vertices only serve to read the geometry. */
static size_t find_every_attribute(const view *result, const char *owners, attribute *out)
{
    size_t count = 0;
    for (size_t i = 0; i < count_fields(result); i++) {
        const field values = field_at(result, i);
        if (values.rank == 1 && field_runs_over(&values, owners) &&
            values.role != PP_ROLE_PATH_SIZE && values.role != PP_ROLE_RING_SIZE) {
            out[count++] = attribute_of(result, &values, owners);
        }
    }
    return count;
}

size_t find_attributes(const view *result, const char *owners, attribute *out)
{
    if (strcmp(owners, "parts") == 0) {
        return find_every_attribute(result, owners, out);
    }
    size_t count = 0;
    const size_t fields = count_fields(result);
    for (size_t r = 0; r < sizeof main_roles / sizeof main_roles[0]; r++) {
        for (size_t i = 0; i < fields; i++) {
            const field values = field_at(result, i);
            if (values.role == main_roles[r] && values.rank == 1 &&
                field_runs_over(&values, owners)) {
                out[count++] = attribute_of(result, &values, owners);
            }
        }
    }
    return count;
}
