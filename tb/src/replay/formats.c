#include "replay/formats.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "replay/csv.h"
#include "replay/sigrok.h"
#include "replay/vcd.h"

enum { MAX_LINE_BYTES = 1 << 20 };

static bool begin(intake *in, capture *input, const capture_request *request) {
    *input = (capture){.samples = tmpfile()};
    *in = (intake){.result = input, .request = request, .levels = {LEVEL_UNKNOWN, LEVEL_UNKNOWN}};
    return input->samples || intake_fail(in, "cannot make a temporary file: %s", strerror(errno));
}

static bool end(intake *in, bool was_read) {
    if (was_read && in->result->error[0] == '\0' && intake_finish(in)) {
        return true;
    }
    capture_close(in->result);
    return false;
}

static bool read_text(intake *in) {
    static const char sigrok_meta[] = "META samplerate:";
    for (char *line; (line = intake_line(in));) {
        char first = line[strspn(line, " \t")];
        if (strncasecmp(line, sigrok_meta, strlen(sigrok_meta)) == 0) {
            in->stated_rate_hz = scan_rate(line + strlen(sigrok_meta), NULL);
        } else if (first != '\0') {
            in->unread_line = line;
            return first == '$' ? read_vcd(in) : read_csv(in);
        }
    }
    if (in->result->error[0]) {
        size_t used = strlen(in->result->error);
        snprintf(in->result->error + used, sizeof in->result->error - used,
                 " (a capture is a sigrok .sr file, VCD or CSV)");
    }
    return intake_fail(in, "the file is empty");
}

bool capture_open_text(capture *input, FILE *in, const capture_request *request) {
    intake taken;
    if (!begin(&taken, input, request)) {
        return false;
    }
    line_reader lines;
    lines_open(&lines, in, MAX_LINE_BYTES);
    taken.lines = &lines;
    bool opened = end(&taken, read_text(&taken));
    lines_close(&lines);
    return opened;
}

/* It takes nothing from a pipe, which cannot hold a zip archive that sigrok could read. */
static bool is_zip(FILE *in) {
    char magic[4];
    return pread(fileno(in), magic, sizeof magic, 0) == sizeof magic &&
           memcmp(magic, "PK\3\4", sizeof magic) == 0;
}

bool capture_open(capture *input, const char *path, const capture_request *request) {
    FILE *in = fopen(strcmp(path, "-") == 0 ? "/dev/stdin" : path, "rbe");
    if (!in) {
        *input = (capture){0};
        snprintf(input->error, sizeof input->error, "%s", strerror(errno));
        return false;
    }
    intake taken;
    bool opened = is_zip(in)
                      ? begin(&taken, input, request) && end(&taken, read_sigrok(&taken, path))
                      : capture_open_text(input, in, request);
    fclose(in);
    return opened;
}
