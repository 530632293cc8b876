#include "replay/sigrok.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "replay/channels.h"

enum { MAX_UNIT_BYTES = 128 };

typedef struct {
    intake *in;
    channel_search channels;
    size_t unit_bytes; /* of one sample, which has a bit for each channel */
    uint64_t sample_count;
    long double period_ps;
} session_reader;

static int spawn(pid_t *child, char *const argv[], int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    int error = posix_spawnp(child, argv[0], &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool cannot_start(intake *in, int error) {
    if (error == ENOENT) {
        return intake_fail(in, "a .sr file needs sigrok-cli, which is not on PATH; install it (apt "
                               "install sigrok-cli), or export the capture from PulseView as VCD");
    }
    return intake_fail(in, "cannot run sigrok-cli: %s", strerror(error));
}

/* Gives sigrok-cli's output to `take`, which reads it to the end. */
static bool run_sigrok(session_reader *session, const char *path, const char *option,
                       void (*take)(session_reader *session, FILE *from)) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return cannot_start(session->in, errno);
    }
    const char *argv[] = {"sigrok-cli", "--input-file", path, option, NULL};
    pid_t child;
    int error = spawn(&child, (char *const *)argv, ends[1]);
    close(ends[1]);
    FILE *from = error ? NULL : fdopen(ends[0], "r");
    if (from) {
        take(session, from);
        fclose(from);
    } else {
        close(ends[0]);
    }
    if (error) {
        return cannot_start(session->in, error);
    }
    int status = 0;
    waitpid(child, &status, 0);
    if (status != 0 || !from) {
        return intake_fail(session->in, "sigrok-cli cannot read this archive as a .sr file. From "
                                        "Saleae Logic, export the raw data as CSV");
    }
    return session->in->result->error[0] == '\0';
}

static const char *after(const char *line, const char *label) {
    return strncmp(line, label, strlen(label)) == 0 ? line + strlen(label) : NULL;
}

static void take_description(session_reader *session, FILE *from) {
    char line[2 * CAPTURE_NAME_BYTES];
    size_t index = 0;
    while (fgets(line, sizeof line, from)) {
        const char *value;
        char *type = strrchr(line, ':');
        if ((value = after(line, "- ")) && type) {
            *type = '\0';
            if (after(type + 1, " logic")) {
                channels_offer(&session->channels, session->in, value,
                               (channel_source){.index = index++});
            }
        } else if ((value = after(line, "Samplerate:"))) {
            session->in->stated_rate_hz = scan_rate(value, NULL);
        } else if ((value = after(line, "Logic unitsize:"))) {
            session->unit_bytes = strtoul(value, NULL, 10);
        } else if ((value = after(line, "Logic sample count:"))) {
            session->sample_count = strtoull(value, NULL, 10);
        }
    }
}

/* Analog channels follow the logic samples as text, and are dropped. */
static void take_samples(session_reader *session, FILE *from) {
    size_t scl = session->channels.wires[WIRE_SCL].source.index;
    size_t sda = session->channels.wires[WIRE_SDA].source.index;
    size_t size = session->unit_bytes;
    unsigned char block[1 << 16];
    unsigned before = ~0U;
    uint64_t number = 0;
    for (size_t count; (count = fread(block, size, sizeof block / size, from)) > 0;) {
        for (size_t i = 0; i < count && number < session->sample_count; i++, number++) {
            const unsigned char *bits = block + i * size;
            unsigned now = (bits[scl / 8] >> scl % 8 & 1U) << 1 | (bits[sda / 8] >> sda % 8 & 1U);
            if (now != before) {
                intake_time(session->in, (long double)number * session->period_ps);
                intake_level(session->in, WIRE_SCL, now & 2 ? '1' : '0');
                intake_level(session->in, WIRE_SDA, now & 1 ? '1' : '0');
                before = now;
            }
        }
    }
    if (number < session->sample_count) {
        intake_fail(session->in, "sigrok-cli gave only part of the samples; the file is damaged");
    }
    intake_time(session->in, (long double)number * session->period_ps);
}

bool read_sigrok(intake *in, const char *path) {
    session_reader session = {.in = in};
    if (!run_sigrok(&session, path, "--show", take_description) ||
        !channels_settle(&session.channels, in) || !intake_sample_period(in, &session.period_ps)) {
        return false;
    }
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        if (session.channels.wires[wire].source.index / 8 >= session.unit_bytes ||
            session.unit_bytes > MAX_UNIT_BYTES) {
            return intake_fail(in, "the capture has no samples of %s and %s", in->result->scl,
                               in->result->sda);
        }
    }
    return run_sigrok(&session, path, "--output-format=binary", take_samples);
}
