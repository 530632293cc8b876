/* Small allocations without which a command cannot go on. If one fails, the process ends with
 * status 2, so these are not for the library. */
#ifndef MEMORY_H
#define MEMORY_H

#include <stdio.h>

/* Returns its argument. */
__attribute__((returns_nonnull)) void *needed(void *allocated);

/* Text that is printed into memory. */
typedef struct {
    FILE *out;
    char *text;
    size_t size;
} text_buffer;

FILE *buffer_open(text_buffer *buffer);

/* The caller frees the text. */
char *buffer_close(text_buffer *buffer);

#endif
