/* One case's part of the HTML report. */
#ifndef SECTION_H
#define SECTION_H

#include <stdio.h>

#include "outputs/recording.h"

typedef struct {
    const char *title;
    const char *chip;
    const char *origin; /* "slope.vec:12", or NULL */
    bool passed, skipped;
} report_case;

/* One case's part of a page of `case_count` cases. The more there are, the less detail each gets.
 * It is text without NUL bytes, and may be made in another process than the page. */
void report_write_section(FILE *out, const report_case *about, const recording *record,
                          size_t case_count);

/* The section of a case that left no recording: one that crashed, say. */
void report_write_lost_section(FILE *out, const report_case *about, const char *why);

#endif
