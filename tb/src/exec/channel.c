#include "exec/channel.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/un.h>
#include <unistd.h>

#define FOLDER_PATTERN "/bdled-exec.XXXXXX"

static struct sockaddr_un entry(const exec_channel *channel, const char *name) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s/%s", channel->folder, name);
    return address;
}

/* LD_PRELOAD is split at spaces and colons, and expands dollar signs. */
static bool make_folder(exec_channel *channel) {
    const char *parent = getenv("TMPDIR");
    if (parent && parent[0] == '/' && !strpbrk(parent, " :$") &&
        strlen(parent) + sizeof FOLDER_PATTERN <= sizeof channel->folder) {
        snprintf(channel->folder, sizeof channel->folder, "%s" FOLDER_PATTERN, parent);
        if (mkdtemp(channel->folder)) {
            return true;
        }
    }
    snprintf(channel->folder, sizeof channel->folder, "/tmp" FOLDER_PATTERN);
    return mkdtemp(channel->folder) != NULL;
}

static bool make_page(exec_channel *channel, uint32_t bus) {
    struct sockaddr_un path = entry(channel, EXEC_PAGE_NAME);
    int file = open(path.sun_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0) {
        return false;
    }
    exec_page start = {.realtime_origin_ns = exec_clock_ns(CLOCK_REALTIME),
                       .monotonic_origin_ns = exec_clock_ns(CLOCK_MONOTONIC),
                       .bus = bus};
    void *page = write(file, &start, sizeof start) == sizeof start
                     ? mmap(NULL, sizeof start, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                     : MAP_FAILED;
    close(file);
    channel->page = page == MAP_FAILED ? NULL : page;
    return channel->page != NULL;
}

static bool make_listener(exec_channel *channel) {
    struct sockaddr_un address = entry(channel, EXEC_SOCKET_NAME);
    channel->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    return channel->listener >= 0 &&
           bind(channel->listener, (struct sockaddr *)&address, sizeof address) == 0 &&
           listen(channel->listener, SOMAXCONN) == 0;
}

bool channel_open(exec_channel *channel, const char *shim, uint32_t bus) {
    channel->page = NULL;
    channel->listener = -1;
    if (!make_folder(channel)) {
        return false;
    }
    snprintf(channel->shim, sizeof channel->shim, "%s/shim.so", channel->folder);
    if (symlink(shim, channel->shim) == 0 && make_page(channel, bus) && make_listener(channel)) {
        return true;
    }
    int cause = errno;
    channel_close(channel);
    errno = cause;
    return false;
}

void channel_close(exec_channel *channel) {
    if (channel->listener >= 0) {
        close(channel->listener);
    }
    if (channel->page) {
        munmap(channel->page, sizeof *channel->page);
    }
    struct sockaddr_un socket_path = entry(channel, EXEC_SOCKET_NAME);
    struct sockaddr_un page_path = entry(channel, EXEC_PAGE_NAME);
    unlink(socket_path.sun_path);
    unlink(page_path.sun_path);
    unlink(channel->shim);
    rmdir(channel->folder);
}
