/* A recording of SCL and SDA, from any of the formats that replay reads.
 *
 * The whole file is checked first, so bad input is refused before anything is played, and the
 * sample period can be worked out. Its edges wait in a temporary file, not in memory. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { CAPTURE_MAX_HOURS = 24, CAPTURE_NAME_BYTES = 256 };

typedef struct {
    const char *scl, *sda; /* the channels' names, or NULL to look for them */
    double rate_hz;        /* the sample rate, or 0 to take the file's */
} capture_request;

typedef struct {
    char scl[CAPTURE_NAME_BYTES], sda[CAPTURE_NAME_BYTES];
    uint64_t length_ns;
    uint32_t error_ns; /* how far off the time between two edges may be */
    bool error_is_inferred;
    uint64_t error_line; /* where reading failed, or 0 */
    char error[1024];    /* why, and what to do */
    FILE *samples;
} capture;

typedef struct {
    uint64_t time_ns; /* from the first sample */
    bool scl, sda;
} capture_sample;

void capture_append(capture *input, capture_sample sample);

/* The first sample, then each that differs from the one before it. False past the last. */
bool capture_next(capture *input, capture_sample *sample);

void capture_close(capture *input);

/* Reads "200000", "200k", "1.5 MHz" or "24 MS/s". Returns 0 if the text starts with no rate.
 * `rest` may be NULL. */
double scan_rate(const char *text, const char **rest);

#endif
