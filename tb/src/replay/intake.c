#include "replay/intake.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

bool intake_fail(intake *in, const char *format, ...) {
    capture *result = in->result;
    if (result->error[0] == '\0') {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(result->error, sizeof result->error, format, arguments);
        va_end(arguments);
        result->error_line = in->lines ? in->lines->number : 0;
    }
    return false;
}

char *intake_line(intake *in) {
    char *line = in->unread_line ? in->unread_line : lines_next(in->lines);
    in->unread_line = NULL;
    if (!line && in->lines->error[0]) {
        intake_fail(in, "%s", in->lines->error);
    }
    return line ? line + strspn(line, " ") : NULL;
}

static double rate_of(const intake *in) {
    return in->request->rate_hz > 0 ? in->request->rate_hz : in->stated_rate_hz;
}

bool intake_sample_period(intake *in, long double *period_ps) {
    if (rate_of(in) <= 0) {
        return intake_fail(in, "the capture does not record its sample rate; give it with "
                               "--samplerate, as in --samplerate 1MHz");
    }
    *period_ps = PS_PER_SECOND / rate_of(in);
    return true;
}

static void write_sample(intake *in) {
    if (in->levels[WIRE_SCL] == LEVEL_UNKNOWN || in->levels[WIRE_SDA] == LEVEL_UNKNOWN ||
        (in->has_sample && memcmp(in->levels, in->written, sizeof in->levels) == 0)) {
        return;
    }
    if (in->edge_ps > 0) { /* the first sample is no edge, and need not be on the grid */
        grid_add(&in->grid, in->now_ps - in->edge_ps);
    }
    in->edge_ps = in->has_sample ? in->now_ps : 0;
    in->has_sample = true;
    memcpy(in->written, in->levels, sizeof in->levels);
    capture_append(in->result,
                   (capture_sample){(in->now_ps + 500) / 1000, in->levels[WIRE_SCL] == LEVEL_HIGH,
                                    in->levels[WIRE_SDA] == LEVEL_HIGH});
}

bool intake_time(intake *in, long double time_ps) {
    if (!in->has_time) {
        in->has_time = true;
        in->first_ps = time_ps;
    }
    long double elapsed = time_ps - in->first_ps + 0.5L;
    if (!(elapsed <= CAPTURE_MAX_HOURS * 3600 * PS_PER_SECOND + 1)) {
        return intake_fail(in,
                           "the capture is longer than the limit of %d hours; check the unit "
                           "of its times, or export a part of it",
                           CAPTURE_MAX_HOURS);
    }
    if (elapsed < (long double)in->now_ps) {
        return intake_fail(in, "time goes backwards here; a capture must be in the order of time");
    }
    if ((uint64_t)elapsed > in->now_ps) {
        write_sample(in);
        in->now_ps = (uint64_t)elapsed;
    }
    return true;
}

bool intake_level(intake *in, int wire, char state) {
    if (state == '\0' || !strchr("0lL1hHzZxXuUwW-", state)) {
        return false;
    }
    if (strchr("0lL", state)) {
        in->levels[wire] = LEVEL_LOW;
    } else if (strchr("1hHzZ", state)) { /* a wire that floats is pulled up */
        in->levels[wire] = LEVEL_HIGH;
    }
    return true;
}

static double error_ps(const intake *in) {
    if (rate_of(in) > 0) {
        double period = (double)(PS_PER_SECOND / rate_of(in));
        bool rounded = in->quantum_ps > 0 && fabs(remainder(period, in->quantum_ps)) > 1e-3;
        return period + (rounded ? in->quantum_ps : 0);
    }
    return in->simulated ? 0 : grid_period(&in->grid, in->quantum_ps);
}

bool intake_finish(intake *in) {
    capture *result = in->result;
    in->lines = NULL;
    write_sample(in);
    if (!in->has_sample) {
        return intake_fail(in, "the capture has no sample in which both %s and %s have a level",
                           result->scl, result->sda);
    }
    if (ferror(result->samples) || fseek(result->samples, 0, SEEK_SET) != 0) {
        return intake_fail(in, "cannot write a temporary file: %s", strerror(errno));
    }
    result->length_ns = (in->now_ps + 500) / 1000;
    double error_ns = error_ps(in) / 1000;
    bool whole_ns = error_ns == floor(error_ns) && (error_ns > 0 || in->quantum_ps >= 1000);
    result->error_ns = (uint32_t)fmin(ceil(error_ns) + (whole_ns ? 0 : 1), 1e9);
    result->error_is_inferred = rate_of(in) <= 0 && !in->simulated;
    return true;
}
