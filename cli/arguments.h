/* The command line of a method or a process. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "input/choice.h"

#include <stdbool.h>

/* The program's own flags. Every other flag is an option of the method. */
typedef enum {
    FLAG_COLUMNS,
    FLAG_DEPTH,
    FLAG_WHERE,
    FLAG_PROJECTION,
    FLAG_ROUNDING,
    FLAG_MARKS,
    FLAG_WEIGHTS,
    FLAG_ERRORS,
    FLAG_START,
    FLAG_WINDOW,
    FLAG_DROP_OUTSIDE,
    FLAG_JSON,
    FLAG_POINTS,
    FLAG_PLOT,
    FLAG_GEOJSON,
    FLAG_MESH,
    FLAG_PARTS,
    FLAG_RASTER,
    FLAG_RASTER_OF,
    FLAG_RASTER_SIZE,
    FLAG_SAVE,
    FLAG_THREADS, /* a method has an option of this name */
    FLAG_COUNT
} flag;

/* Those whose value is a file to write. */
enum { OUTPUT_FLAGS = 7 };
extern const flag output_flags[OUTPUT_FLAGS];

typedef enum { FITTING, SIMULATING, PREDICTING } command;

typedef struct {
    const char *name;
    const char *value;   /* what stands for its value in help; "" if it takes none */
    const char *help[3]; /* for each command; NULL where it does not apply */
} flag_description;

extern const flag_description program_flags[FLAG_COUNT];

bool is_process(const pp_method *method);

/* Here and below, a NULL method stands for predict. */
command command_of(const pp_method *method);

/* What is made of a third coordinate. */
typedef enum {
    DEPTH_IGNORED, /* it is a number like any other */
    DEPTH_BY_NAME, /* it is a depth if its name says so, and otherwise a height */
    DEPTH_REFUSED, /* it is a height */
    DEPTH_ASKED    /* it is a depth, and is added if only two coordinates are named */
} depth_request;

/* Whether the method tells a depth from a height. */
bool has_depth_option(const pp_method *method);

/* Borrows from the arguments. */
typedef struct {
    const char *saved, *file;
    const char *flags[FLAG_COUNT];     /* NULL if not given */
    const char *filters[MOST_FILTERS]; /* each --where, then NULL */
    depth_request depth;
    bool gives_time_axis;
    bool plots_rows; /* whether the picture needs the text of the rows */
} request;

/* Reads the NULL-terminated arguments that follow the method's name, and sets the options that they
 * give on `model`. */
outcome arguments_read(char *const *arguments, const pp_method *method, pp_model *model,
                       request *out);

#endif
