#include "text/memory.h"

#include <err.h>

void *needed(void *allocated) {
    if (!allocated) {
        errx(2, "out of memory");
    }
    return allocated;
}

FILE *buffer_open(text_buffer *buffer) {
    buffer->out = needed(open_memstream(&buffer->text, &buffer->size));
    return buffer->out;
}

char *buffer_close(text_buffer *buffer) {
    return needed(fclose(buffer->out) == 0 ? buffer->text : NULL);
}
