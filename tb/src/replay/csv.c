#include "replay/csv.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "replay/channels.h"
#include "replay/csv_time.h"

enum { MAX_COLUMNS = 512, MAX_HEADING_LINES = 200, SPIKE_PS = 50000 };

typedef struct {
    char *cells[MAX_COLUMNS];
    size_t count; /* up to the last that is not empty */
} csv_row;

typedef struct {
    intake *in;
    char *heading;      /* the last line before the data that is no comment */
    char *sigrok_names; /* from its comment; it heads each column "logic" */
    char separator;
    size_t column_count;
    size_t time_column;
    csv_clock clock;
    channel_search channels;
} csv_reader;

/* Cuts off the first cell, without its quotes and the spaces round it. */
static char *next_cell(char **rest, char separator) {
    char *cell = *rest;
    char *to = cell;
    char *from = cell + strspn(cell, " ");
    for (bool quoted = false; *from && (quoted || *from != separator); from++) {
        if (*from != '"' || (quoted && from[1] == '"' && from++)) {
            *to++ = *from;
        } else {
            quoted = !quoted;
        }
    }
    *rest = *from ? from + 1 : NULL;
    while (to > cell && (to[-1] == ' ' || to[-1] == '\t')) {
        to--;
    }
    *to = '\0';
    return cell + strspn(cell, " \t");
}

static bool split(const csv_reader *csv, char *line, char separator, csv_row *row) {
    row->count = 0;
    for (size_t i = 0; line; i++) {
        if (i == MAX_COLUMNS) {
            return intake_fail(csv->in, "there are more columns than the limit of %d", MAX_COLUMNS);
        }
        row->cells[i] = next_cell(&line, separator);
        row->count = row->cells[i][0] ? i + 1 : row->count;
    }
    return true;
}

/* A comma is the last choice, since it may be a decimal one. */
static char separator_of(const char *line) {
    for (const char *choice = ";\t|,"; *choice; choice++) {
        const char *at = strchr(line, *choice);
        if (at && at[strspn(at, " \t")] != '\0') {
            return *choice;
        }
    }
    return ' ';
}

static const char *content_of(const char *line) {
    return line + strspn(line, " \t\",;|");
}

static bool is_all_numbers(const char *line) {
    const char *start = content_of(line);
    start += strspn(start, "+-.");
    return isdigit((unsigned char)*start) && strpbrk(start, ",;\t| ") &&
           start[strspn(start, "0123456789 \t\",;|.+-:eETZxXzZ")] == '\0';
}

/* Whether a line has the heading's columns, with 0 or 1 in two of them. Others may hold text. */
static bool fits_heading(const char *line, const char *heading) {
    char separator = separator_of(heading);
    int columns = 0;
    int levels = 0;
    for (const char *at = heading; at; at = strchr(at + 1, separator)) {
        columns++;
    }
    for (const char *at = line; at; at = strchr(at + 1, separator)) {
        const char *cell = at + (at > line);
        cell += strspn(cell, " \"");
        levels += (*cell == '0' || *cell == '1') && strchr(" \",;\t|", cell[1]);
        columns--;
    }
    return columns == 0 && levels >= 2;
}

/* sigrok's comments start with a semicolon and a space. */
static bool is_comment(const char *line) {
    const char *start = line + strspn(line, "\"");
    return *content_of(line) == '\0' || strncmp(start, "# ", 2) == 0 ||
           strncmp(start, "; ", 2) == 0 || strncmp(start, "META ", 5) == 0 ||
           strncmp(start, "FRAME-", 6) == 0;
}

static bool keep(const csv_reader *csv, char **kept, const char *text) {
    free(*kept);
    *kept = strdup(text);
    return *kept || intake_fail(csv->in, "out of memory");
}

static bool take_comment(csv_reader *csv, const char *line) {
    static const char rate_label[] = "samplerate:";
    const char *rate = strcasestr(line, rate_label);
    if (rate) {
        csv->in->stated_rate_hz = scan_rate(rate + strlen(rate_label), NULL);
    }
    const char *names = strcasestr(line, "Channels (") ? strstr(line, "):") : NULL;
    if (!names) {
        return true;
    }
    if (!keep(csv, &csv->sigrok_names, names + 2)) {
        return false;
    }
    for (char *at = csv->sigrok_names; (at = strpbrk(at, "\";\t|"));) {
        *at = *at == '"' ? ' ' : ',';
    }
    return true;
}

/* Channels that are named by their numbers make a heading that looks like data. */
static bool numbers_channels(const csv_reader *csv, const char *line) {
    return !csv->heading && (strncmp(line, "0,1,2", 5) == 0 || strncmp(line, "0;1;2", 5) == 0) &&
           (line[5] == line[1] || line[5] == '\0');
}

static bool is_data(const csv_reader *csv, const char *line) {
    return !is_comment(line) && !numbers_channels(csv, line) &&
           (is_all_numbers(line) || (csv->heading && fits_heading(line, csv->heading)));
}

/* Returns the first row of data. */
static char *read_headings(csv_reader *csv) {
    char *line;
    for (int count = 0; count < MAX_HEADING_LINES && (line = intake_line(csv->in)); count++) {
        if (is_data(csv, line)) {
            return line;
        }
        if (!(is_comment(line) ? take_comment(csv, line) : keep(csv, &csv->heading, line))) {
            return NULL;
        }
    }
    intake_fail(csv->in, "found no row of digital samples; a capture is a sigrok .sr file, VCD, or "
                         "CSV with a column of 0 and 1 for each wire");
    return NULL;
}

static bool find_time_column(csv_reader *csv, const csv_row *headings) {
    for (size_t i = 0; i < headings->count; i++) {
        csv_clock clock = csv_clock_for(headings->cells[i]);
        if (clock.kind == TIME_NONE) {
            continue;
        }
        if (csv->clock.kind != TIME_NONE) {
            return intake_fail(csv->in, "there are several time columns; export only the digital "
                                        "channels, with one time for all");
        }
        csv->clock = clock;
        csv->time_column = i;
    }
    return true;
}

static bool find_columns(csv_reader *csv, const csv_row *first) {
    csv_row headings = {0};
    csv_row names = {0};
    if (!split(csv, csv->heading, csv->separator, &headings) ||
        !split(csv, csv->sigrok_names, ',', &names) || !find_time_column(csv, &headings)) {
        return false;
    }
    if (!csv->heading && names.count > 0 && first->count == names.count + 1) {
        csv->clock.kind = TIME_UNIT_UNKNOWN; /* sigrok's time=true:label=off */
    }
    if (csv->clock.kind == TIME_UNIT_UNKNOWN && names.count > 0 && csv->in->stated_rate_hz == 0) {
        csv->clock.kind = TIME_IN_SAMPLES;
    }
    csv->column_count = csv->heading ? headings.count : first->count;
    for (size_t i = 0, channel = 0; i < csv->column_count; i++) {
        const char *name = csv->heading ? headings.cells[i] : "logic";
        if ((csv->clock.kind != TIME_NONE && i == csv->time_column) || !name[0]) {
            continue;
        }
        char number[24];
        snprintf(number, sizeof number, "%zu", channel);
        if (strcasecmp(name, "logic") == 0) {
            name = channel < names.count ? names.cells[channel] : number;
        }
        channels_offer(&csv->channels, csv->in, name, (channel_source){.index = i});
        channel++;
    }
    return channels_settle(&csv->channels, csv->in);
}

/* A spreadsheet may have made 1 into "1.00". */
static bool take_level(const csv_reader *csv, int wire, const char *cell) {
    const char *rest = cell[0] ? cell + 1 : cell;
    if (*rest == '.' || *rest == ',') {
        rest += 1 + strspn(rest + 1, "0");
    }
    return (*rest == '\0' && cell[0] != '-' && intake_level(csv->in, wire, cell[0])) ||
           intake_fail(csv->in, "%s is \"%.40s\", not 0 or 1; export digital channels, not analog",
                       wire == WIRE_SCL ? "SCL" : "SDA", cell);
}

static bool take_levels(csv_reader *csv, const csv_row *row) {
    intake *in = csv->in;
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        wire_level before = in->levels[wire];
        if (!take_level(csv, wire, row->cells[csv->channels.wires[wire].source.index])) {
            return false;
        }
        if (before == LEVEL_UNKNOWN || before == in->levels[wire]) {
            continue;
        }
        /* A pulse of no length is a spike, unless the times are too coarse to tell. */
        if (in->has_sample && before != in->written[wire] && csv->clock.place_ps > SPIKE_PS) {
            return intake_fail(in,
                               "%s changes twice at one time, so the times have too few digits; "
                               "export them with more, as a spreadsheet may have rounded them",
                               wire == WIRE_SCL ? "SCL" : "SDA");
        }
        csv_clock_note_edge(&csv->clock, in);
    }
    return true;
}

static bool take_row(csv_reader *csv, const csv_row *row) {
    size_t scl = csv->channels.wires[WIRE_SCL].source.index;
    size_t sda = csv->channels.wires[WIRE_SDA].source.index;
    if (row->count > csv->column_count || row->count <= scl || row->count <= sda ||
        row->count <= csv->time_column) {
        return intake_fail(csv->in, "expected %zu cells in this row, not %zu%s", csv->column_count,
                           row->count,
                           row->count > csv->column_count && csv->separator == ','
                               ? "; with decimal commas, separate the cells with semicolons"
                               : "");
    }
    return csv_clock_tick(&csv->clock, csv->in, row->cells[csv->time_column]) &&
           take_levels(csv, row);
}

static bool read_rows(csv_reader *csv) {
    char *line = read_headings(csv);
    if (!line) {
        return false;
    }
    csv->separator = separator_of(line);
    csv_row row;
    if (!split(csv, line, csv->separator, &row) || !find_columns(csv, &row) ||
        !take_row(csv, &row)) {
        return false;
    }
    while ((line = intake_line(csv->in))) {
        if (!is_comment(line) && !(split(csv, line, csv->separator, &row) && take_row(csv, &row))) {
            return false;
        }
    }
    return true;
}

bool read_csv(intake *in) {
    csv_reader csv = {.in = in};
    bool was_read = read_rows(&csv);
    free(csv.heading);
    free(csv.sigrok_names);
    return was_read;
}
