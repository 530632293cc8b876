/* The calls that take the bus's path. */
#include "exec/shim/shim.h"

#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* Whether `path` is PARENT/NAME by any spelling, even if no such file exists. */
static bool names_entry(int folder, const char *path, const char *parent, const char *name) {
    const char *slash = strrchr(path, '/');
    const char *last = slash ? slash + 1 : path;
    if (strcmp(last, name) != 0) {
        return false;
    }
    char given[PATH_MAX];
    snprintf(given, sizeof given, "%.*s.", (int)(last - path), path);
    struct stat64 ours;
    struct stat64 theirs;
    return fstatat64(folder, given, &theirs, 0) == 0 &&
           fstatat64(AT_FDCWD, parent, &ours, 0) == 0 && ours.st_dev == theirs.st_dev &&
           ours.st_ino == theirs.st_ino;
}

/* A link to the real device, such as udev makes, or another node of it. */
static bool is_real_node(int folder, const char *path, uint32_t bus) {
    struct stat64 file;
    return fstatat64(folder, path, &file, 0) == 0 && S_ISCHR(file.st_mode) &&
           file.st_rdev == makedev(I2C_DEV_MAJOR, bus);
}

static bool is_bus(int folder, const char *path) {
    const exec_page *page = link_page();
    if (!page || !path) {
        return false;
    }
    int saved_errno = errno;
    char name[32];
    char old_path[32];
    snprintf(name, sizeof name, "i2c-%u", page->bus);
    snprintf(old_path, sizeof old_path, "/dev/i2c/%u", page->bus);
    bool found = strcmp(path, old_path) == 0 || names_entry(folder, path, "/dev", name) ||
                 is_real_node(folder, path, page->bus);
    errno = saved_errno;
    return found;
}

/* ---- Opening ---- */

static int open_any(int folder, const char *path, int flags, mode_t mode) {
    return is_bus(folder, path) ? device_open(flags) : REAL(openat64)(folder, path, flags, mode);
}

static mode_t mode_argument(int flags, va_list arguments) {
    bool creates = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;
    return creates ? va_arg(arguments, mode_t) : 0;
}

static int our_open(const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = mode_argument(flags, arguments);
    va_end(arguments);
    return open_any(AT_FDCWD, path, flags, mode);
}
REPLACE(open, our_open);
REPLACE(open64, our_open);

static int our_openat(int folder, const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = mode_argument(flags, arguments);
    va_end(arguments);
    return open_any(folder, path, flags, mode);
}
REPLACE(openat, our_openat);
REPLACE(openat64, our_openat);

static int fortified_open(const char *path, int flags) {
    return open_any(AT_FDCWD, path, flags, 0);
}
REPLACE(__open_2, fortified_open);
REPLACE(__open64_2, fortified_open);

static int fortified_openat(int folder, const char *path, int flags) {
    return open_any(folder, path, flags, 0);
}
REPLACE(__openat_2, fortified_openat);
REPLACE(__openat64_2, fortified_openat);

static int our_creat(const char *path, mode_t mode) {
    return open_any(AT_FDCWD, path, O_CREAT | O_WRONLY | O_TRUNC, mode);
}
REPLACE(creat, our_creat);
REPLACE(creat64, our_creat);

static FILE *our_fopen(const char *path, const char *mode) {
    if (!is_bus(AT_FDCWD, path)) {
        return REAL(fopen64)(path, mode);
    }
    int device = device_open(O_RDWR | (strchr(mode, 'e') ? O_CLOEXEC : 0));
    FILE *stream = device < 0 ? NULL : fdopen(device, mode);
    if (device >= 0 && !stream) {
        close(device);
    }
    return stream;
}
REPLACE(fopen, our_fopen);
REPLACE(fopen64, our_fopen);

/* ---- Looking before opening ---- */

/* /dev/null is a character device that anyone may open, as the bus should seem to be. */
static const char *stand_in(int folder, const char *path) {
    return is_bus(folder, path) ? "/dev/null" : path;
}

static int our_access(const char *path, int mode) {
    return REAL(access)(stand_in(AT_FDCWD, path), mode);
}
REPLACE(access, our_access);

static int our_faccessat(int folder, const char *path, int mode, int flags) {
    return REAL(faccessat)(folder, stand_in(folder, path), mode, flags);
}
REPLACE(faccessat, our_faccessat);

static int our_stat(const char *path, struct stat *status) {
    return fstatat(AT_FDCWD, stand_in(AT_FDCWD, path), status, 0);
}
REPLACE(stat, our_stat);

static int our_stat64(const char *path, struct stat64 *status) {
    return fstatat64(AT_FDCWD, stand_in(AT_FDCWD, path), status, 0);
}
REPLACE(stat64, our_stat64);
