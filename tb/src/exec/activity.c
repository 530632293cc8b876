#include "exec/activity.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    char state;
    pid_t parent;
} thread_status;

/* All zero if the thread has gone. */
static thread_status status_of(pid_t process, pid_t thread) {
    char text[256] = "";
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/stat", process, thread);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return (thread_status){0};
    }
    ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    const char *after_name = length > 0 ? strrchr(text, ')') : NULL;
    if (!after_name || strlen(after_name) < sizeof ") S 1") {
        return (thread_status){0};
    }
    return (thread_status){after_name[2], (pid_t)strtol(after_name + 3, NULL, 10)};
}

static pid_t number_of(const struct dirent *entry) {
    return (pid_t)strtol(entry->d_name, NULL, 10);
}

/* Asking after every process at every sleep would be slow, so strangers are remembered. The inode
 * tells a process from a later one of the same number. */
static bool is_descendant(const struct dirent *entry) {
    static ino_t strangers[4096];
    pid_t process = number_of(entry);
    ino_t *stranger = &strangers[(size_t)process % (sizeof strangers / sizeof strangers[0])];
    if (process <= 0 || *stranger == entry->d_ino) {
        return false;
    }
    for (pid_t self = getpid(); process > 0;) {
        thread_status status = status_of(process, process);
        if (status.parent == self || !status.state) {
            return status.parent == self;
        }
        process = status.parent;
    }
    *stranger = entry->d_ino;
    return false;
}

static bool is_busy(pid_t process) {
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/task", process);
    DIR *threads = opendir(path);
    if (!threads) {
        return true; /* it has just ended, so its parent has work */
    }
    bool busy = false;
    for (const struct dirent *entry; !busy && (entry = readdir(threads));) {
        pid_t thread = number_of(entry);
        if (thread > 0) {
            char state = status_of(process, thread).state;
            busy = state == 'R' || state == 'D' || !state;
        }
    }
    closedir(threads);
    return busy;
}

bool descendants_are_busy(void) {
    DIR *processes = opendir("/proc");
    if (!processes) {
        return false;
    }
    /* Twice over, as a thread may wake one that has been seen and then block before it is seen. */
    bool busy = false;
    for (int pass = 0; pass < 2; pass++) {
        rewinddir(processes);
        for (const struct dirent *entry; !busy && (entry = readdir(processes));) {
            busy = is_descendant(entry) && is_busy(number_of(entry));
        }
    }
    closedir(processes);
    return busy;
}
