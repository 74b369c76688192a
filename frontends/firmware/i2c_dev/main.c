// is31sim-run: starts a program with the library of preload/ in it, and answers its transfers.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/cli/command.h"
#include "frontends/cli/helper.h"
#include "frontends/firmware/harness.h"
#include "frontends/firmware/i2c_dev/process_tree.h"
#include "frontends/firmware/i2c_dev/shared_state.h"
#include "frontends/session/wall_clock.h"
#include "sim/bus.h"

#define BEAT_NS (5 * NS_PER_MS)
#define GRACE_NS (2 * NS_PER_S) // for a program to clean up after Ctrl-C
#define STALL_NS (5 * NS_PER_S) // the least that --at waits for a clock that stands still

typedef struct {
    harness_t *harness;
    bus_t bus;
    pid_t spared; // the window
    int signal;
    uint64_t origin_ns, moved_ns, give_up_ns; // on the wall clock
} server_t;

static shared_state_t *shared; // for the signal handler too

static void on_child_ended(int number) {
    (void)number;
    sem_post(&shared->bell);
}

// The program opens our descriptors by their paths in /proc. That leaves nothing to clean up, and
// suits LD_PRELOAD, which cannot take a path with a blank.
static void put_in_environment(const char *name, int descriptor, const char *rest) {
    char value[2 * PATH_MAX];
    snprintf(value, sizeof value, "/proc/%d/fd/%d%s%s", getpid(), descriptor, rest ? ":" : "",
             rest ? rest : "");
    setenv(name, value, true);
}

static bool open_shared_state(const options_t *options) {
    const int memory = memfd_create("is31sim", MFD_CLOEXEC);
    if (memory < 0 || ftruncate(memory, sizeof *shared) != 0 ||
        (shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0)) ==
            MAP_FAILED) {
        return false;
    }
    put_in_environment(SHARED_STATE_VARIABLE, memory, NULL);
    shared->server = getpid();
    shared->bus_number = (unsigned)options->bus_number;
    shared->real_time = options->real_time || options->window;
    shared->limit_ns = options->at.from_end ? TIME_LIMIT_NS : options->at.ns;
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    return pthread_mutex_init(&shared->counter, &attributes) == 0 &&
           sem_init(&shared->bell, true, 0) == 0 && sem_init(&shared->reply, true, 0) == 0;
}

static bool start_program(const options_t *options, problem_t *problem) {
    char path[PATH_MAX];
    const int library =
        helper_find("is31sim-i2c-dev.so", options, path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (library < 0 || !open_shared_state(options)) {
        return problem_set(problem, "is31sim: cannot set up is31sim-i2c-dev.so: %s",
                           strerror(errno));
    }
    put_in_environment("LD_PRELOAD", library, getenv("LD_PRELOAD"));
    const char *asan = getenv("ASAN_OPTIONS"); // which would refuse not to be loaded first
    snprintf(path, sizeof path, "verify_asan_link_order=0:%s", asan != NULL ? asan : "");
    setenv("ASAN_OPTIONS", path, true);
    if (!options->at.from_end) {
        setenv("PYTHONUNBUFFERED", "1", false); // or --at would lose what it printed
    }
    prctl(PR_SET_CHILD_SUBREAPER, 1); // so that its orphans stay in its process tree
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = on_child_ended}, NULL);
    const int error =
        posix_spawnp(&shared->program, options->program[0], NULL, NULL, options->program, environ);
    return error == 0 ||
           problem_set(problem, "is31sim: cannot run %s: %s; %s", options->program[0],
                       strerror(error),
                       error == ENOENT ? "give its path, such as ./program"
                                       : "make it executable, or give its interpreter first");
}

static bool note_process(void *context, pid_t process, pid_t thread) {
    (void)thread;
    *(pid_t *)context = process;
    return true;
}

static bool signal_process(void *context, pid_t process, pid_t thread) {
    const server_t *server = context;
    if (process == thread && process != server->spared) {
        kill(process, server->signal);
    }
    return false;
}

// They are all stopped first, so that none sees another end, or is missed by changing its parent.
static void signal_process_tree(server_t *server, int number) {
    const int signals[] = {SIGSTOP, number, number == SIGKILL ? SIGKILL : SIGCONT};
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++) {
        server->signal = signals[i];
        process_tree_search(getpid(), signal_process, server);
    }
}

static void follow_clock(server_t *server) {
    if (shared->real_time) {
        shared_clock_move_to(shared, wall_ns() - server->origin_ns);
    }
    const uint64_t now_ns = sooner(shared->now_ns, shared->limit_ns);
    if (now_ns > harness_sim(server->harness)->now_ns) {
        harness_wait_until(server->harness, now_ns);
        server->moved_ns = wall_ns();
    }
}

static void answer(server_t *server) {
    sim_t *sim = harness_sim(server->harness);
    const size_t count = sooner(shared->count, MAX_MESSAGES);
    bus_result_t result = BUS_DONE;
    for (size_t i = 0; i < count && result == BUS_DONE; i++) {
        shared_message_t *parcel = &shared->parcels[i];
        const bus_message_t message = {parcel->address, parcel->read,
                                       sooner(parcel->length, MAX_MESSAGE_BYTES), parcel->data,
                                       parcel->data};
        result = bus_send(&server->bus, sim, &message, i + 1 == count);
    }
    shared->error = result == BUS_DONE ? 0 : result == BUS_ADDRESS_REFUSED ? ENXIO : EIO;
    if (shared->real_time) {
        wall_sleep_until(server->origin_ns + sim->now_ns);
    }
    shared_clock_move_to(shared, sim->now_ns);
    server->moved_ns = wall_ns();
    shared->answered = shared->asked;
    sem_post(&shared->reply);
}

// Whether a real board would have reached --at while the program left the clock standing.
static bool has_stalled(const server_t *server) {
    const uint64_t still_ns = wall_ns() - server->moved_ns;
    return still_ns > STALL_NS &&
           harness_sim(server->harness)->now_ns + still_ns > shared->limit_ns;
}

// True once the program is to be ended, with this exit status.
static bool must_end(server_t *server, int *status) {
    const harness_stop_t stop = harness_stop(server->harness);
    *status = stop.signal != 0 ? STATUS_OF_SIGNAL + stop.signal : STATUS_DONE;
    if (stop.wanted && server->give_up_ns == 0) {
        server->give_up_ns = wall_ns() + (stop.signal != 0 ? GRACE_NS : 0);
        if (stop.signal != 0 && !stop.from_terminal) {
            signal_process_tree(server, stop.signal);
        }
    }
    if (has_stalled(server)) {
        tell("from %.6f s on, the program neither slept, read a clock nor used the bus",
             (double)harness_sim(server->harness)->now_ns / NS_PER_S);
        return true;
    }
    const bool is_waiting = shared->real_time || shared->asked != shared->answered;
    return shared->reached_limit || (is_waiting && shared->now_ns >= shared->limit_ns) ||
           (stop.wanted && wall_ns() >= server->give_up_ns);
}

// Also clears away the orphans that have ended.
static bool has_ended(const server_t *server, int *status) {
    for (siginfo_t child = {0};
         waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) == 0 && child.si_pid != 0 &&
         child.si_pid != server->spared && child.si_pid != shared->program;
         child.si_pid = 0) {
        waitpid(child.si_pid, NULL, 0);
    }
    return waitpid(shared->program, status, WNOHANG) == shared->program;
}

static int serve(server_t *server) {
    server->origin_ns = server->moved_ns = wall_ns();
    for (int status;;) {
        const struct timespec beat = timespec_of(wall_ns() + BEAT_NS);
        sem_clockwait(&shared->bell, CLOCK_MONOTONIC, &beat);
        const bool asked = shared->asked != shared->answered;
        follow_clock(server);
        if (must_end(server, &status)) {
            return status;
        }
        if (asked) {
            answer(server);
        } else if (has_ended(server, &status)) {
            follow_clock(server);
            return WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_OF_SIGNAL + WTERMSIG(status);
        }
    }
}

static int drive(harness_t *harness, const options_t *options) {
    server_t server = {.harness = harness, .bus.clock.hz = options->bus_hz};
    process_tree_search(getpid(), note_process, &server.spared);
    problem_t problem;
    if (!start_program(options, &problem)) {
        return refuse(&problem);
    }
    const int status = serve(&server);
    signal_process_tree(&server, SIGKILL);
    signal(SIGCHLD, SIG_DFL);
    if (shared->now_ns >= TIME_LIMIT_NS) {
        tell("the program was ended, as it had slept for 100 years; give --at or --real-time");
    }
    if (!shared->opened) {
        tell("%s never opened /dev/i2c-%u. If it should have: --bus sets another number, and a "
             "static, setuid or Go program cannot be reached, as it takes no preloaded library",
             options->program[0], shared->bus_number);
    } else if (!harness_saw_traffic(harness)) {
        tell("%s opened /dev/i2c-%u, but sent nothing", options->program[0], shared->bus_number);
    }
    return status;
}

static int run(const options_t *options) {
    return with_harness(options, drive);
}

int main(int argc, char **argv) {
    (void)argc;
    return helper_main(argv, run);
}
