// Checks every file call that a program can make on /dev/i2c-1. It expects a 3731 at 0x74, because
// that part's frame registers can be read back during shutdown. The expected results come from the
// kernel's drivers/i2c/i2c-dev.c and fs/read_write.c.
//
// Most of the strings written below start with '$', which is 24h, the first PWM register.
#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>
#include <wchar.h>

#include "tests/frontends/firmware/linux/programs/require.h"

#define NODE "/dev/i2c-1"

// Selects the chip's address on a descriptor, and returns the descriptor.
static int addressed(int descriptor) {
    REQUIRE(ioctl(descriptor, I2C_SLAVE, 0x74) == 0);
    return descriptor;
}

static int open_bus(void) {
    return addressed(open(NODE, O_RDWR));
}

static bool registers_hold(const char *bytes) {
    char found[8] = {0};
    const int bus = open_bus();
    const ssize_t length = (ssize_t)strlen(bytes);
    return write(bus, "$", 1) == 1 && read(bus, found, (size_t)length) == length &&
           close(bus) == 0 && strcmp(found, bytes) == 0;
}

static void offsets_and_vectors(void) {
    const int bus = open_bus();
    char in[3] = {0};
    REQUIRE(pwrite(bus, "$ab", 3, 100) == 3 && registers_hold("ab"));
    REQUIRE(pwrite(bus, "$", 1, 0) == 1 && pread(bus, in, 2, 7) == 2 && strcmp(in, "ab") == 0);
    REQUIRE_ERROR(pread(bus, in, 1, -1), EINVAL);

    // Each buffer must be a separate transfer. In a single one, the '%' (25h) would be stored as
    // data.
    const struct iovec out[] = {{"$c", 2}, {"%d", 2}};
    REQUIRE(writev(bus, out, 2) == 4 && registers_hold("cd"));
    const struct iovec parts[] = {{in, 1}, {in + 1, 1}};
    REQUIRE(pwritev2(bus, &(struct iovec){"$", 1}, 1, -1, 0) == 1);
    REQUIRE(readv(bus, parts, 2) == 2 && strcmp(in, "cd") == 0);
    REQUIRE(pwritev(bus, &(struct iovec){"$ef", 3}, 1, 0) == 3 && write(bus, "$", 1) == 1);
    REQUIRE(preadv(bus, parts, 2, 0) == 2 && strcmp(in, "ef") == 0);
    REQUIRE(syscall(SYS_write, bus, "$g", 2) == 2 && registers_hold("g"));
}

static void streams(void) {
    FILE *stream = fopen(NODE, "r+e");
    REQUIRE(stream != NULL && fcntl(fileno(stream), F_GETFD) == FD_CLOEXEC);
    REQUIRE(fputs("$", stream) >= 0 && fflush(stream) == EOF && errno == ENXIO && ferror(stream));
    clearerr(stream);
    addressed(fileno(stream));
    REQUIRE(fprintf(stream, "$%d", 42) == 3 && fputc('h', stream) == 'h' && !registers_hold("42h"));
    REQUIRE(fflush(stream) == 0 && registers_hold("42h"));
    REQUIRE_ERROR(fseek(stream, 0, SEEK_SET), ESPIPE);
    REQUIRE(fclose(stream) == 0);

    char in[3] = {0};
    stream = fdopen(open_bus(), "r+");
    REQUIRE(setvbuf(stream, NULL, _IONBF, 0) == 0 && fwrite("$", 1, 1, stream) == 1);
    REQUIRE(fread(in, 1, 2, stream) == 2 && strcmp(in, "42") == 0 && fgetc(stream) == 'h');
    REQUIRE(fclose(stream) == 0);

    REQUIRE(dprintf(open_bus(), "$%s", "ij") == 3 && registers_hold("ij"));
    REQUIRE(freopen(NODE, "w", stdout) != NULL && addressed(STDOUT_FILENO));
    REQUIRE(wprintf(L"$kl") == 3 && fflush(stdout) == 0 && registers_hold("kl"));
}

static void refusals(void) {
    const int bus = open_bus();
    const int file = open("/proc/self/exe", O_RDONLY);
    REQUIRE_ERROR(lseek(bus, 0, SEEK_SET), ESPIPE);
    REQUIRE_ERROR(fsync(bus), EINVAL);
    REQUIRE_ERROR(ftruncate(bus, 0), EINVAL);
    REQUIRE_ERROR(sendfile(bus, file, NULL, 2), EINVAL);
    REQUIRE_ERROR(ioctl(bus, FIONREAD, &(int){0}), ENOTTY);
    REQUIRE_ERROR(open(NODE, O_RDWR | O_CREAT | O_EXCL, 0600), EEXIST);
    REQUIRE_ERROR(read(addressed(creat(NODE, 0600)), &(char){0}, 1), EBADF);
    REQUIRE(mmap(NULL, 1, PROT_READ, MAP_SHARED, bus, 0) == MAP_FAILED && !isatty(bus));
    REQUIRE((fcntl(bus, F_GETFL) & O_ACCMODE) == O_RDWR);
    REQUIRE(flock(bus, LOCK_EX) == 0);
    REQUIRE_ERROR(flock(open_bus(), LOCK_EX | LOCK_NB), EWOULDBLOCK);
    REQUIRE(flock(bus, LOCK_UN) == 0 && lockf(bus, F_TLOCK, 0) == 0);
    REQUIRE(write(bus, "$m", 2) == 2 && registers_hold("m"));
}

static bool is_the_node(const struct stat *status) {
    return S_ISCHR(status->st_mode) && status->st_rdev == makedev(89, 1);
}

static int is_bus_entry(const struct dirent *entry) {
    return strcmp(entry->d_name, "i2c-1") == 0 && entry->d_type == DT_CHR;
}

static void names(void) {
    struct stat status;
    REQUIRE(fstat(open_bus(), &status) == 0 && is_the_node(&status));
    REQUIRE(lstat("/dev/../dev//i2c-1", &status) == 0 && is_the_node(&status));
    REQUIRE(fstatat(open("/dev", O_RDONLY), "i2c-1", &status, 0) == 0 && is_the_node(&status));
    REQUIRE_ERROR(stat("i2c-1", &status), ENOENT);

    char path[PATH_MAX];
    REQUIRE(realpath(NODE, path) != NULL && strcmp(path, NODE) == 0);
    snprintf(path, sizeof path, "/dev/fd/%d", open_bus());
    REQUIRE(write(addressed(open(path, O_WRONLY)), "$n", 2) == 2 && registers_hold("n"));

    glob_t found;
    REQUIRE(glob("/dev/i2c-[1]", 0, NULL, &found) == 0 && strcmp(found.gl_pathv[0], NODE) == 0);
    globfree(&found);
    struct dirent **entries;
    REQUIRE(scandir("/dev", &entries, is_bus_entry, alphasort) == 1);
    free(entries[0]);
    free(entries);
    DIR *dev = opendir("/dev");
    for (int pass = 0; pass < 2; pass++, rewinddir(dev)) {
        int count = 0;
        for (const struct dirent *entry; (entry = readdir(dev)) != NULL;) {
            count += is_bus_entry(entry);
        }
        REQUIRE(count == 1);
    }
    closedir(dev);
}

int main(void) {
    offsets_and_vectors();
    streams();
    refusals();
    names();
}
