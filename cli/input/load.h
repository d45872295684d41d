/* Reads a file into a dataset with its window. */
#ifndef CLI_INPUT_LOAD_H
#define CLI_INPUT_LOAD_H

#include "arguments.h"
#include "input/loaded.h"

/* Reads and projects the points, and makes no dataset. */
outcome load_points(const request *asked, loaded *out);

/* Reads and projects the points, and then makes the dataset with its window. */
outcome load(const request *asked, loaded *out);

#endif
