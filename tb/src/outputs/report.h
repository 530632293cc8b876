/* The HTML report: one page that needs no script and no other file. All text is UTF-8, and is
 * escaped here. Calls that take a recording need its board to be open still. */
#ifndef REPORT_H
#define REPORT_H

#include <stdio.h>

#include "outputs/recording.h"

typedef struct {
    const char *title;
    const char *chip;
    const char *origin; /* "slope.vec:12", or NULL */
    bool passed;
} report_case;

/* The page for a single board. The file appears whole or not at all; on failure errno has the
 * cause. */
bool report_write_single(const char *path, const report_case *about, const recording *record);

/* One case's part of a page of `case_count` cases. The more there are, the less detail each gets.
 * It is text without NUL bytes, and may be made in another process than the page. */
void report_write_section(FILE *out, const report_case *about, const recording *record,
                          size_t case_count);

/* The section of a case that left no recording: one that crashed, say. */
void report_write_lost_section(FILE *out, const report_case *about, const char *why);

typedef struct {
    const char *html; /* from one of the two functions above */
    bool passed;
} report_section;

/* Puts failed cases first, and otherwise keeps the order. Fails as report_write_single does. */
bool report_write_page(const char *path, const char *title, const report_section *sections,
                       size_t count);

#endif
