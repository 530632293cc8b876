#include "outputs/junit.h"

#include <stdio.h>
#include <string.h>

#include "text/escape.h"
#include "text/files.h"

static void put_attribute(FILE *out, const char *name, const char *value) {
    fprintf(out, " %s=\"", name);
    put_xml(out, value);
    fputc('"', out);
}

static void open_group(FILE *out, const char *tag, const char *name, const junit_case *cases,
                       size_t count) {
    size_t failures = 0;
    double seconds = 0;
    for (size_t i = 0; i < count; i++) {
        failures += !cases[i].passed;
        seconds += cases[i].seconds;
    }
    fputs(tag, out);
    put_attribute(out, "name", name);
    fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" time=\"%.3f\">\n", count, failures,
            seconds);
}

static void put_details(FILE *out, const junit_case *it) {
    if (it->passed) {
        fputs("      <system-out>", out);
    } else {
        char cause[2048];
        snprintf(cause, sizeof cause, "%.*s", (int)strcspn(it->details, "\n"), it->details);
        fputs("      <failure", out);
        put_attribute(out, "message", cause);
        fputc('>', out);
    }
    put_xml(out, it->details);
    fputs(it->passed ? "</system-out>\n" : "</failure>\n", out);
}

static void put_case(FILE *out, const junit_case *it) {
    /* CI systems tell cases apart by class and name, and one title may run on several chips. */
    fprintf(out, "    <testcase classname=\"%s.", it->chip);
    put_xml(out, it->path);
    fputc('"', out);
    put_attribute(out, "name", it->title);
    put_attribute(out, "file", it->path);
    fprintf(out, " line=\"%u\" time=\"%.3f\"", it->line, it->seconds);
    if (it->passed && it->details[0] == '\0') {
        fputs("/>\n", out);
        return;
    }
    fputs(">\n", out);
    put_details(out, it);
    fputs("    </testcase>\n", out);
}

bool junit_write(const char *path, const junit_case *cases, size_t count) {
    atomic_file file;
    if (!atomic_open(&file, path)) {
        return false;
    }
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", file.out);
    open_group(file.out, "<testsuites", "bdled-sim", cases, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && strcmp(cases[end].path, cases[first].path) == 0) {
            end++;
        }
        open_group(file.out, "  <testsuite", cases[first].path, cases + first, end - first);
        for (size_t i = first; i < end; i++) {
            put_case(file.out, &cases[i]);
        }
        fputs("  </testsuite>\n", file.out);
    }
    fputs("</testsuites>\n", file.out);
    return atomic_commit(&file);
}
