/* Text from a file, made fit to draw. */
#ifndef CLI_PLOT_LABEL_H
#define CLI_PLOT_LABEL_H

typedef struct {
    char text[512]; /* more than fits across a panel */
} label_text;

/* Puts U+FFFD for each control character, noncharacter and malformed piece of UTF-8, such as the
 * end of a name that was cut short. Cairo fails the whole picture at some, and XML forbids others.
 */
label_text label_of(const char *text);

#endif
