/* The HTML report: one page that needs no other file, and reads without its script. All text is
 * UTF-8, and is escaped here. Calls that take a recording need its board to be open still. */
#ifndef REPORT_H
#define REPORT_H

#include "outputs/section.h"

/* The page for a single board. The file appears whole or not at all; on failure errno has the
 * cause. */
bool report_write_single(const char *path, const report_case *about, const recording *record);

typedef struct {
    const char *html; /* from section.h */
    bool passed, skipped;
} report_section;

/* Puts failed cases first, and otherwise keeps the order. Fails as report_write_single does. */
bool report_write_page(const char *path, const char *title, const report_section *sections,
                       size_t count);

#endif
