// Replaces poll, select, epoll_wait and their variants, so that their timeouts use simulated time.
// Event loops use these calls instead of sleeping.
#include "frontends/firmware/linux/preload/wide_types.h"

#include <poll.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/select.h>

#include "frontends/firmware/linux/preload/scheduler.h"

typedef struct {
    struct pollfd *files;
    nfds_t count;
    const sigset_t *mask;
} poll_call_t;

static int try_poll(void *context, const struct timespec *slice) {
    const poll_call_t *call = context;
    return REAL(ppoll)(call->files, call->count, slice, call->mask);
}

STAND_IN int ppoll(struct pollfd *files, nfds_t count, const struct timespec *span,
                   const sigset_t *mask) {
    shared_state_t *shared = simulated_time();
    poll_call_t call = {files, count, mask};
    return shared != NULL && is_valid_time(span)
               ? wait_until(shared, deadline_after(shared, span), try_poll, &call)
               : try_poll(&call, span);
}

STAND_IN int poll(struct pollfd *files, nfds_t count, int milliseconds) {
    const struct timespec span = timespec_of((unsigned)milliseconds * NS_PER_MS);
    return ppoll(files, count, milliseconds >= 0 ? &span : NULL, NULL);
}

// A program built with _FORTIFY_SOURCE calls the next two functions instead of poll and ppoll.
int __poll_chk(struct pollfd *files, nfds_t count, int milliseconds, size_t room);
STAND_IN int __poll_chk(struct pollfd *files, nfds_t count, int milliseconds, size_t room) {
    return count <= room / sizeof *files ? poll(files, count, milliseconds)
                                         : REAL(__poll_chk)(files, count, milliseconds, room);
}

// glibc declares __ppoll_chk only in a fortified build, so it is declared here. From glibc 2.37,
// its time64 variant is named __ppoll64_chk.
int __ppoll_chk(struct pollfd *files, nfds_t count, const struct timespec *span,
                const sigset_t *mask, size_t room)
#if HAS_TIME64_VARIANTS
    __asm__("__ppoll64_chk")
#endif
        ;
STAND_IN int __ppoll_chk(struct pollfd *files, nfds_t count, const struct timespec *span,
                         const sigset_t *mask, size_t room) {
    return count <= room / sizeof *files ? ppoll(files, count, span, mask)
                                         : REAL(__ppoll_chk)(files, count, NULL, mask, room);
}

// Implements a timed epoll wait with our ppoll. This works because an epoll descriptor becomes
// readable when it has events.
static int wait_for_events(int set, struct epoll_event *events, int room,
                           const struct timespec *span, const sigset_t *mask) {
    return ppoll(&(struct pollfd){.fd = set, .events = POLLIN}, 1, span, mask) < 0
               ? -1
               : REAL(epoll_pwait)(set, events, room, 0, mask);
}

#if __GLIBC_PREREQ(2, 35)
STAND_IN int epoll_pwait2(int set, struct epoll_event *events, int room,
                          const struct timespec *span, const sigset_t *mask) {
    return simulated_time() != NULL && is_valid_time(span)
               ? wait_for_events(set, events, room, span, mask)
               : REAL(epoll_pwait2)(set, events, room, span, mask);
}
#endif

STAND_IN int epoll_pwait(int set, struct epoll_event *events, int room, int milliseconds,
                         const sigset_t *mask) {
    const struct timespec span = timespec_of((unsigned)milliseconds * NS_PER_MS);
    return simulated_time() != NULL && milliseconds >= 0
               ? wait_for_events(set, events, room, &span, mask)
               : REAL(epoll_pwait)(set, events, room, milliseconds, mask);
}

STAND_IN int epoll_wait(int set, struct epoll_event *events, int room, int milliseconds) {
    return epoll_pwait(set, events, room, milliseconds, NULL);
}

typedef struct {
    int count;
    fd_set *sets[3];
    // Copies of the caller's sets, because each call of pselect overwrites the originals.
    fd_set asked[3];
    const sigset_t *mask;
} select_call_t;

static int try_select(void *context, const struct timespec *slice) {
    const select_call_t *call = context;
    for (size_t i = 0; i < 3; i++) {
        if (call->sets[i] != NULL) {
            *call->sets[i] = call->asked[i];
        }
    }
    return REAL(pselect)(call->count, call->sets[0], call->sets[1], call->sets[2], slice,
                         call->mask);
}

STAND_IN int pselect(int count, fd_set *restrict in, fd_set *restrict out, fd_set *restrict other,
                     const struct timespec *restrict span, const sigset_t *restrict mask) {
    shared_state_t *shared = simulated_time();
    if (shared == NULL || !is_valid_time(span) || count < 0 || count > FD_SETSIZE) {
        return REAL(pselect)(count, in, out, other, span, mask);
    }
    select_call_t call = {.count = count, .sets = {in, out, other}, .mask = mask};
    for (size_t i = 0; i < 3; i++) {
        if (call.sets[i] != NULL) {
            call.asked[i] = *call.sets[i];
        }
    }
    return wait_until(shared, deadline_after(shared, span), try_select, &call);
}

STAND_IN int select(int count, fd_set *restrict in, fd_set *restrict out, fd_set *restrict other,
                    struct timeval *restrict limit) {
    const shared_state_t *shared = simulated_time();
    if (shared == NULL || limit == NULL || limit->tv_sec < 0 || limit->tv_usec < 0) {
        return REAL(select)(count, in, out, other, limit);
    }
    struct timespec span = timespec_of((uint64_t)limit->tv_usec * NS_PER_US);
    span.tv_sec += limit->tv_sec;
    const uint64_t deadline_ns = deadline_after(shared, &span);
    const int result = pselect(count, in, out, other, &span, NULL);
    span = time_left(shared, deadline_ns);
    *limit = (struct timeval){span.tv_sec, span.tv_nsec / (long)NS_PER_US};
    return result;
}
