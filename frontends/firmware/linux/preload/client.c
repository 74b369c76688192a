#include "frontends/firmware/linux/preload/wide_types.h"

#include "frontends/firmware/linux/preload/client.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// The thread's settings that are saved during a request and restored afterwards. Signals and
// cancellation are blocked in between, so that a request cannot be interrupted, like a real system
// call.
typedef struct {
    int error, cancel_state;
    sigset_t signal_mask;
} thread_settings_t;

// Waits until the server has answered the latest request. Returns false if the server has exited.
static bool await_reply(shared_state_t *shared) {
    for (uint32_t answered; (answered = shared->requests_answered) != shared->requests_sent;) {
        if (!wait_on_server(shared, &shared->requests_answered, answered)) {
            return false;
        }
    }
    return true;
}

// Takes the request lock. If its owner is killed, the server normally releases it. But exec kills
// the other threads of a process, and this thread may have inherited the id of one that held the
// lock. So if the lock already holds our own id, we treat it as ours and do not wait.
static void lock_request(shared_state_t *shared) {
    const pid_t self = gettid();
    pid_t owner = 0;
    while (!atomic_compare_exchange_strong(&shared->requester, &owner, self) && owner != self) {
        shared->waiting_requesters++;
        if (wait_on_server(shared, &shared->requester, (uint32_t)owner)) {
            owner = 0;
        }
        shared->waiting_requesters--;
    }
    // The previous owner may have been killed before its reply came, so wait for that reply.
    await_reply(shared);
}

static void unlock_request(shared_state_t *shared) {
    shared->requester = 0;
    if (shared->waiting_requesters > 0) {
        futex_wake(REAL(syscall), &shared->requester, 1);
    }
}

static request_t *begin_request(shared_state_t *shared, thread_settings_t *before) {
    sigset_t all;
    sigfillset(&all);
    before->error = errno;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &before->cancel_state);
    pthread_sigmask(SIG_BLOCK, &all, &before->signal_mask);
    lock_request(shared);
    return &shared->request;
}

static int send_request(shared_state_t *shared, request_kind_t kind) {
    shared->request.kind = kind;
    shared->request.process = getpid();
    shared->requests_sent++;
    shared_wake_server(shared, REAL(syscall));
    return await_reply(shared) ? shared->request.error : ENODEV;
}

static void end_request(shared_state_t *shared, const thread_settings_t *before) {
    unlock_request(shared);
    pthread_sigmask(SIG_SETMASK, &before->signal_mask, NULL);
    pthread_setcancelstate(before->cancel_state, NULL);
    errno = before->error;
}

int client_transfer(const struct i2c_msg *messages, size_t count) {
    shared_state_t *shared = shared_state();
    thread_settings_t before;
    transfer_request_t *transfer = &begin_request(shared, &before)->body.transfer;
    transfer->count = (uint32_t)count;
    for (size_t i = 0; i < count; i++) {
        transfer_message_t *message = &transfer->messages[i];
        message->address = messages[i].addr & 0x7F;
        message->read = messages[i].flags & I2C_M_RD;
        message->length = messages[i].len;
        if (!message->read && message->length > 0) {
            memcpy(message->data, messages[i].buf, message->length);
        }
    }
    const int error = send_request(shared, REQUEST_TRANSFER);
    for (size_t i = 0; i < count && error == 0; i++) {
        if (transfer->messages[i].read && messages[i].len > 0) {
            memcpy(messages[i].buf, transfer->messages[i].data, messages[i].len);
        }
    }
    end_request(shared, &before);
    return error;
}

static int exchange(request_kind_t kind, void *body, size_t size) {
    shared_state_t *shared = shared_state();
    thread_settings_t before;
    request_t *request = begin_request(shared, &before);
    memcpy(&request->body, body, size);
    const int error = send_request(shared, kind);
    memcpy(body, &request->body, size);
    end_request(shared, &before);
    return error;
}

int client_gpio(gpio_request_t *request) {
    return exchange(REQUEST_GPIO, request, sizeof *request);
}

int client_timer(timer_request_t *request) {
    return exchange(REQUEST_TIMER, request, sizeof *request);
}

void client_tell_user(const char *format, ...) {
    notice_request_t notice = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notice.text, sizeof notice.text, format, arguments);
    va_end(arguments);
    exchange(REQUEST_NOTICE, &notice, sizeof notice);
}

int client_refuse(int error, const char *what) {
    client_tell_user("%s is not simulated, so the program's call fails with %s", what,
                     strerrorname_np(error));
    return error;
}

int client_new_pipe(int flags) {
    int ends[2];
    if (pipe2(ends, flags) != 0) {
        return -1;
    }
    close(ends[1]);
    return ends[0];
}
