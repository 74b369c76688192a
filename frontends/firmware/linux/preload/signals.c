// Wraps the program's signal handlers, and replaces sigtimedwait. A simulated wait is made of many
// short real waits, so a signal may arrive between two of them and interrupt neither. The wrapper
// records that a handler ran, so that the simulated wait still ends with EINTR.
#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/scheduler.h"

typedef void info_handler_t(int number, siginfo_t *info, void *context);

static _Atomic sighandler_t plain_handlers[NSIG];
static info_handler_t *_Atomic info_handlers[NSIG];

static void on_plain_signal(int number) {
    interrupt_wait();
    plain_handlers[number](number);
}

static void on_info_signal(int number, siginfo_t *info, void *context) {
    interrupt_wait();
    info_handlers[number](number, info, context);
}

static bool needs_wrapping(sighandler_t handler) {
    return handler != SIG_DFL && handler != SIG_IGN && handler != SIG_ERR &&
           handler != on_plain_signal && simulated_time() != NULL;
}

STAND_IN int sigaction(int number, const struct sigaction *restrict action,
                       struct sigaction *restrict before) {
    if (number <= 0 || number >= NSIG) {
        return fail_with(EINVAL);
    }
    const sighandler_t plain_before = plain_handlers[number];
    info_handler_t *const info_before = info_handlers[number];
    struct sigaction wrapped;
    if (action != NULL && needs_wrapping(action->sa_handler) &&
        action->sa_sigaction != on_info_signal) {
        wrapped = *action;
        if (action->sa_flags & SA_SIGINFO) {
            info_handlers[number] = action->sa_sigaction;
            wrapped.sa_sigaction = on_info_signal;
        } else {
            plain_handlers[number] = action->sa_handler;
            wrapped.sa_handler = on_plain_signal;
        }
        action = &wrapped;
    }
    const int result = REAL(sigaction)(number, action, before);
    if (result == 0 && before != NULL && before->sa_handler == on_plain_signal) {
        before->sa_handler = plain_before;
    } else if (result == 0 && before != NULL && before->sa_sigaction == on_info_signal) {
        before->sa_sigaction = info_before;
    }
    return result;
}

// Implements signal() and its variants. The real function installs the handler first, so that it
// chooses the flags. The handler is then installed again through our sigaction, which wraps it.
static sighandler_t install(sighandler_t (*real)(int, sighandler_t), int number,
                            sighandler_t handler) {
    struct sigaction before;
    struct sigaction after;
    if (sigaction(number, NULL, &before) != 0 || real(number, handler) == SIG_ERR) {
        return SIG_ERR;
    }
    if (needs_wrapping(handler) && sigaction(number, NULL, &after) == 0) {
        sigaction(number, &after, NULL);
    }
    return before.sa_handler;
}

STAND_IN sighandler_t signal(int number, sighandler_t handler) {
    return install(REAL(signal), number, handler);
}

STAND_IN sighandler_t sysv_signal(int number, sighandler_t handler) {
    return install(REAL(sysv_signal), number, handler);
}

// In a program compiled as strict ISO C, glibc's header turns signal() into this function.
STAND_IN sighandler_t __sysv_signal(int number, sighandler_t handler) {
    return install(REAL(__sysv_signal), number, handler);
}

typedef struct {
    const sigset_t *wanted;
    siginfo_t *info;
} signal_call_t;

static int try_signal(void *context, const struct timespec *slice) {
    const signal_call_t *call = context;
    const int number = REAL(sigtimedwait)(call->wanted, call->info, slice);
    return number < 0 && errno == EAGAIN ? 0 : number;
}

STAND_IN int sigtimedwait(const sigset_t *restrict wanted, siginfo_t *restrict info,
                          const struct timespec *restrict span) {
    shared_state_t *shared = simulated_time();
    if (shared == NULL || !is_valid_time(span)) {
        return REAL(sigtimedwait)(wanted, info, span);
    }
    const int number = wait_until(shared, deadline_after(shared, span), try_signal,
                                  &(signal_call_t){wanted, info});
    return number != 0 ? number : fail_with(EAGAIN);
}
