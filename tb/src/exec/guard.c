#include "exec/guard.h"

#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/i2c-dev.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "exec/protocol.h"

static int open_program(const char *name) {
    const int flags = O_RDONLY | O_CLOEXEC | O_NONBLOCK;
    if (strchr(name, '/')) {
        return open(name, flags);
    }
    for (const char *folder = getenv("PATH"); folder;) {
        int length = (int)strcspn(folder, ":");
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%.*s%s%s", length, folder, length ? "/" : "", name);
        if (access(path, X_OK) == 0) {
            return open(path, flags);
        }
        folder = folder[length] ? folder + length + 1 : NULL;
    }
    return -1;
}

static bool lacks_interpreter(int file) {
    ElfW(Ehdr) header;
    if (pread(file, &header, sizeof header, 0) != sizeof header ||
        memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_phentsize != sizeof(ElfW(Phdr))) {
        return false;
    }
    for (size_t i = 0; i < header.e_phnum; i++) {
        ElfW(Phdr) segment;
        off_t at = (off_t)(header.e_phoff + i * sizeof segment);
        if (pread(file, &segment, sizeof segment, at) != sizeof segment ||
            segment.p_type == PT_INTERP) {
            return false;
        }
    }
    return true;
}

bool guard_is_static(const char *name) {
    int file = open_program(name);
    if (file < 0) {
        return false;
    }
    bool is_static = lacks_interpreter(file);
    close(file);
    return is_static;
}

/* ioctl's number for 32-bit x86 and Arm programs, which a 64-bit kernel also runs. */
enum { IOCTL_32_BIT = 54 };

#define LOAD(member) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, member))
#define SKIP(test, value, if_true, if_false)                                                       \
    BPF_JUMP(BPF_JMP | (test) | BPF_K, value, if_true, if_false)

bool guard_install(void) {
    struct sock_filter steps[] = {
        LOAD(arch),
        SKIP(BPF_JSET, __AUDIT_ARCH_64BIT, 0, 2),
        LOAD(nr),
        SKIP(BPF_JEQ, SYS_ioctl, 2, 8),
        LOAD(nr),
        SKIP(BPF_JEQ, IOCTL_32_BIT, 0, 6),
        LOAD(args[1]),
        SKIP(BPF_JGE, I2C_RETRIES, 0, 4),
        SKIP(BPF_JGT, I2C_SMBUS, 3, 0),
        LOAD(args[3]),
        SKIP(BPF_JEQ, EXEC_GUARD_PASS, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {sizeof steps / sizeof steps[0], steps};
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}
