#include "exec/launch.h"

#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "exec/guard.h"

bool launch_find_shim(char path[PATH_MAX]) {
    char self[PATH_MAX] = "";
    if (readlink("/proc/self/exe", self, sizeof self - 1) < 0) {
        self[0] = '\0';
    }
    snprintf(path, PATH_MAX, "%s/../lib/bdled/libbdled-exec.so", dirname(self));
    return access(path, R_OK) == 0;
}

static bool prepend(const char *variable, const char *value) {
    const char *old = getenv(variable);
    char *joined = NULL;
    if (asprintf(&joined, "%s%s%s", value, old ? ":" : "", old ? old : "") < 0) {
        return false;
    }
    bool done = setenv(variable, joined, 1) == 0;
    free(joined);
    return done;
}

static bool bus_is_real(uint32_t bus) {
    char path[32];
    char old_path[32];
    snprintf(path, sizeof path, "/dev/i2c-%u", bus);
    snprintf(old_path, sizeof old_path, "/dev/i2c/%u", bus);
    return access(path, F_OK) == 0 || access(old_path, F_OK) == 0;
}

/* Returns only on failure, with the cause. */
static int become_program(char **argv, const exec_channel *channel, const sigset_t *mask) {
    if (!guard_install() && bus_is_real(channel->page->bus)) {
        return ENOTSUP;
    }
    /* A program built with AddressSanitizer otherwise refuses to start behind another library. */
    if (prepend("ASAN_OPTIONS", "verify_asan_link_order=0") &&
        prepend("LD_PRELOAD", channel->shim) &&
        setenv(EXEC_FOLDER_VARIABLE, channel->folder, 1) == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        sigprocmask(SIG_SETMASK, mask, NULL);
        execvp(argv[0], argv);
    }
    return errno;
}

pid_t launch(char **argv, const exec_channel *channel, const sigset_t *mask) {
    int failure[2];
    if (pipe2(failure, O_CLOEXEC) != 0) {
        return -1;
    }
    /* Orphans then stay our descendants, so that sleeps still wait for their work. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pid_t program = fork();
    int cause = errno;
    if (program == 0) {
        cause = become_program(argv, channel, mask);
        _exit(write(failure[1], &cause, sizeof cause) < 0 ? 126 : 127);
    }
    close(failure[1]);
    if (program > 0 && read(failure[0], &cause, sizeof cause) == sizeof cause) {
        waitpid(program, NULL, 0);
        program = -1;
    }
    close(failure[0]);
    errno = cause;
    return program;
}
