/* The program's clocks, sleeps and timeouts, on chip time. */
#include "exec/shim/shim.h"

#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/time.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

/* Reading a clock takes chip time, or a loop that waits by reading it would never end. */
enum { CLOCK_READ_NS = 1000 };

static bool is_valid(const struct timespec *time) {
    return time && time->tv_sec >= 0 && (uint64_t)time->tv_nsec < EXEC_NS_PER_S;
}

/* Times past 292 years are all the same, so that a sum of two cannot overflow. */
static uint64_t to_ns(const struct timespec *time) {
    uint64_t seconds = (uint64_t)time->tv_sec;
    return seconds < INT64_MAX / EXEC_NS_PER_S ? seconds * EXEC_NS_PER_S + (uint64_t)time->tv_nsec
                                               : INT64_MAX;
}

static struct timespec from_ns(uint64_t ns) {
    return (struct timespec){(time_t)(ns / EXEC_NS_PER_S), (long)(ns % EXEC_NS_PER_S)};
}

static uint64_t excess(uint64_t value, uint64_t over) {
    return value > over ? value - over : 0;
}

/* What a clock showed at chip time 0, or NULL for one that stays real, such as CPU time. */
static const uint64_t *origin_of(clockid_t clock) {
    const exec_page *page = link_page();
    switch (page ? clock : -1) {
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
    case CLOCK_TAI:
        return &page->realtime_origin_ns;
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_BOOTTIME:
        return &page->monotonic_origin_ns;
    default:
        return NULL;
    }
}

/* ---- Clocks ---- */

static int our_clock_gettime(clockid_t clock, struct timespec *time) {
    const uint64_t *origin = origin_of(clock);
    if (!origin) {
        return REAL(clock_gettime)(clock, time);
    }
    *time = from_ns(*origin + atomic_fetch_add(&link_page()->now_ns, CLOCK_READ_NS));
    return 0;
}
REPLACE(clock_gettime, our_clock_gettime);

static int our_gettimeofday(struct timeval *time, void *zone) {
    struct timeval ignored;
    struct timespec now;
    our_clock_gettime(CLOCK_REALTIME, &now);
    if (time) {
        TIMESPEC_TO_TIMEVAL(time, &now);
    }
    return zone ? REAL(gettimeofday)(&ignored, zone) : 0;
}
REPLACE(gettimeofday, our_gettimeofday);

static time_t our_time(time_t *copy) {
    struct timespec now;
    our_clock_gettime(CLOCK_REALTIME, &now);
    if (copy) {
        *copy = now.tv_sec;
    }
    return now.tv_sec;
}
REPLACE(time, our_time);

static int our_timespec_get(struct timespec *time, int base) {
    return base == TIME_UTC && our_clock_gettime(CLOCK_REALTIME, time) == 0
               ? base
               : REAL(timespec_get)(time, base);
}
REPLACE(timespec_get, our_timespec_get);

/* ---- Sleeps ---- */

/* Returns 0 or EINTR, and leaves errno alone. */
static int sleep_for(uint64_t ns, const sigset_t *mask, struct timespec *left) {
    int saved_errno = errno;
    exec_page *page = link_page();
    uint64_t wake_ns = page->now_ns + ns;
    int error = link_sleep(wake_ns, mask);
    if (error == ENODEV) { /* This process has outlived bdled-sim, and must not spin. */
        struct timespec duration = from_ns(ns);
        error = REAL(ppoll)(NULL, 0, &duration, mask) < 0 ? EINTR : 0;
    }
    if (!error) {
        exec_advance(page, wake_ns);
    } else if (left) {
        *left = from_ns(excess(wake_ns, page->now_ns));
    }
    errno = saved_errno;
    return error;
}

static int with_errno(int error) {
    if (error) {
        errno = error;
    }
    return error ? -1 : 0;
}

static int our_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                               struct timespec *left) {
    const uint64_t *origin = origin_of(clock);
    if (!origin || !is_valid(time)) {
        return REAL(clock_nanosleep)(clock, flags, time, left);
    }
    return flags & TIMER_ABSTIME
               ? sleep_for(excess(to_ns(time), *origin + link_page()->now_ns), NULL, NULL)
               : sleep_for(to_ns(time), NULL, left);
}
REPLACE(clock_nanosleep, our_clock_nanosleep);

static int our_nanosleep(const struct timespec *time, struct timespec *left) {
    return with_errno(our_clock_nanosleep(CLOCK_MONOTONIC, 0, time, left));
}
REPLACE(nanosleep, our_nanosleep);

static int our_thrd_sleep(const struct timespec *time, struct timespec *left) {
    int error = our_clock_nanosleep(CLOCK_MONOTONIC, 0, time, left);
    return error == 0 ? 0 : error == EINTR ? -1 : -2;
}
REPLACE(thrd_sleep, our_thrd_sleep);

static int our_usleep(useconds_t us) {
    struct timespec time = from_ns(us * UINT64_C(1000));
    return our_nanosleep(&time, NULL);
}
REPLACE(usleep, our_usleep);

static unsigned our_sleep(unsigned seconds) {
    struct timespec time = {.tv_sec = seconds};
    return our_nanosleep(&time, &time) == 0 ? 0 : (unsigned)time.tv_sec;
}
REPLACE(sleep, our_sleep);

/* ---- Timeouts ----
 * With nothing to wait for, a timeout is a sleep. Otherwise the wait is real, since the event may
 * come from outside, and one that runs out ends exactly on its deadline. */

static uint64_t deadline_after(const struct timespec *timeout) {
    const exec_page *page = link_page();
    return page && is_valid(timeout) && to_ns(timeout) > 0 ? page->now_ns + to_ns(timeout) : 0;
}

static int after_real_wait(int ready, uint64_t deadline_ns) {
    if (ready == 0 && deadline_ns) {
        exec_advance(link_page(), deadline_ns);
    }
    return ready;
}

static int our_ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout,
                     const sigset_t *mask) {
    uint64_t deadline_ns = deadline_after(timeout);
    return deadline_ns && count == 0
               ? with_errno(sleep_for(to_ns(timeout), mask, NULL))
               : after_real_wait(REAL(ppoll)(fds, count, timeout, mask), deadline_ns);
}
REPLACE(ppoll, our_ppoll);

static int our_poll(struct pollfd *fds, nfds_t count, int ms) {
    struct timespec timeout = {ms / 1000, ms % 1000 * 1000000L};
    return our_ppoll(fds, count, ms < 0 ? NULL : &timeout, NULL);
}
REPLACE(poll, our_poll);

static int fortified_poll(struct pollfd *fds, nfds_t count, int ms, size_t room) {
    if (count > room / sizeof *fds) {
        abort();
    }
    return our_poll(fds, count, ms);
}
REPLACE(__poll_chk, fortified_poll);

static int our_epoll_pwait(int set, struct epoll_event *events, int room, int ms,
                           const sigset_t *mask) {
    uint64_t deadline_ns = deadline_after(&(struct timespec){ms / 1000, ms % 1000 * 1000000L});
    return after_real_wait(REAL(epoll_pwait)(set, events, room, ms, mask), deadline_ns);
}
REPLACE(epoll_pwait, our_epoll_pwait);

static int our_epoll_wait(int set, struct epoll_event *events, int room, int ms) {
    return our_epoll_pwait(set, events, room, ms, NULL);
}
REPLACE(epoll_wait, our_epoll_wait);

static int our_pselect(int count, fd_set *in, fd_set *out, fd_set *urgent,
                       const struct timespec *timeout, const sigset_t *mask) {
    uint64_t deadline_ns = deadline_after(timeout);
    return deadline_ns && (count == 0 || !(in || out || urgent))
               ? with_errno(sleep_for(to_ns(timeout), mask, NULL))
               : after_real_wait(REAL(pselect)(count, in, out, urgent, timeout, mask), deadline_ns);
}
REPLACE(pselect, our_pselect);

static int our_select(int count, fd_set *in, fd_set *out, fd_set *urgent, struct timeval *timeout) {
    if (!link_page() || !timeout || timeout->tv_sec < 0 || timeout->tv_usec < 0) {
        return REAL(select)(count, in, out, urgent, timeout);
    }
    struct timespec time = {timeout->tv_sec + timeout->tv_usec / 1000000,
                            timeout->tv_usec % 1000000 * 1000};
    uint64_t deadline_ns = deadline_after(&time);
    int ready = our_pselect(count, in, out, urgent, &time, NULL);
    time = from_ns(excess(deadline_ns, link_page()->now_ns));
    TIMESPEC_TO_TIMEVAL(timeout, &time);
    return ready;
}
REPLACE(select, our_select);

/* ---- Deadlines ----
 * The program works these out from its own clocks, so the kernel must not see them as they are. */

typedef struct {
    struct timespec real; /* on CLOCK_MONOTONIC */
    uint64_t chip_ns;
} deadline;

/* A condition variable does not tell its clock, but the two kinds of clock are decades apart. */
static deadline convert_deadline(const struct timespec *time) {
    const exec_page *page = link_page();
    uint64_t ns = to_ns(time);
    bool realtime = ns > page->realtime_origin_ns / 2 + page->monotonic_origin_ns / 2;
    uint64_t chip_ns = excess(ns, realtime ? page->realtime_origin_ns : page->monotonic_origin_ns);
    struct timespec now;
    REAL(clock_gettime)(CLOCK_MONOTONIC, &now);
    return (deadline){from_ns(to_ns(&now) + excess(chip_ns, page->now_ns)), chip_ns};
}

static int our_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                              const struct timespec *time) {
    if (!origin_of(clock) || !is_valid(time)) {
        return REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
    }
    deadline end = convert_deadline(time);
    int error = REAL(pthread_cond_clockwait)(condition, mutex, CLOCK_MONOTONIC, &end.real);
    exec_advance(link_page(), error == ETIMEDOUT ? end.chip_ns : 0);
    return error;
}
REPLACE(pthread_cond_clockwait, our_cond_clockwait);

static int our_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                              const struct timespec *time) {
    return our_cond_clockwait(condition, mutex, CLOCK_REALTIME, time);
}
REPLACE(pthread_cond_timedwait, our_cond_timedwait);

static int our_sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *time) {
    if (!origin_of(clock) || !is_valid(time)) {
        return REAL(sem_clockwait)(semaphore, clock, time);
    }
    deadline end = convert_deadline(time);
    int result = REAL(sem_clockwait)(semaphore, CLOCK_MONOTONIC, &end.real);
    exec_advance(link_page(), result != 0 && errno == ETIMEDOUT ? end.chip_ns : 0);
    return result;
}
REPLACE(sem_clockwait, our_sem_clockwait);

static int our_sem_timedwait(sem_t *semaphore, const struct timespec *time) {
    return our_sem_clockwait(semaphore, CLOCK_REALTIME, time);
}
REPLACE(sem_timedwait, our_sem_timedwait);
