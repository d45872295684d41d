/* Errors of location, from a file's columns to its dataset. */
#ifndef CLI_INPUT_ERRORS_H
#define CLI_INPUT_ERRORS_H

#include "input/loaded.h"

/* Gives the dataset a covariance for each row, if --errors named any columns. The table must still
 * have its coordinates. */
outcome errors_attach(const loaded *source);

#endif
