#include "replay/capture.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

double scan_rate(const char *text, const char **rest) {
    char *end;
    double rate = strtod(text, &end);
    end += strspn(end, " ");
    const char *prefix = *end ? strchr("kmg", tolower((unsigned char)*end)) : NULL;
    if (prefix) {
        rate *= *prefix == 'k' ? 1e3 : *prefix == 'm' ? 1e6 : 1e9;
        end++;
    }
    end += strncasecmp(end, "Hz", 2) == 0 ? 2 : strncasecmp(end, "S/s", 3) == 0 ? 3 : 0;
    if (rest) {
        *rest = end;
    }
    return rate >= 1 && rate <= 1e12 ? rate : 0;
}

/* A sample on disk is its time with the two levels below it. */
void capture_append(capture *input, capture_sample sample) {
    uint64_t word = sample.time_ns << 2 | (uint64_t)sample.scl << 1 | (uint64_t)sample.sda;
    fwrite(&word, sizeof word, 1, input->samples);
}

bool capture_next(capture *input, capture_sample *sample) {
    uint64_t word;
    if (fread(&word, sizeof word, 1, input->samples) != 1) {
        return false;
    }
    *sample = (capture_sample){word >> 2, word & 2, word & 1};
    return true;
}

void capture_close(capture *input) {
    if (input->samples) {
        fclose(input->samples);
        input->samples = NULL;
    }
}
