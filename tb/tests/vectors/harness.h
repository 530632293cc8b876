/* Reads and runs vector text in this process. */
#ifndef HARNESS_H
#define HARNESS_H

#include <stddef.h>

/* What the reader says of a file called t.vec: empty if it is fine. */
const char *mistakes_in(const char *text);

/* The rest take the statements of one BD6086 case, with ';' for a line break. Its first line is 3.
 */
void refuses(const char *body, const char *part_of_error);
void passes(const char *body);

/* The failure reads "LINE: at TIME: cause". */
void fails(const char *body, const char *part_of_failure);

#endif
