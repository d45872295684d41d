/* pointproc predict SAVED FILE */
#ifndef CLI_PREDICT_H
#define CLI_PREDICT_H

#include "complain.h"

/* Takes the NULL-terminated arguments that follow the word. */
outcome predict_run(char *const *arguments);

#endif
