// Replaces emscripten's dup() and fstat(). The originals look the file up again by its path, so
// they fail on a file from tmpfile(), which has no path. We need such temporary files to read image
// files and gzipped archives.
// biome-ignore-all lint/complexity/useArrowFunction: This emscripten cannot link an arrow function.
mergeInto(LibraryManager.library, {
    $BAD_DESCRIPTOR: 8, // the number of EBADF in WASI

    // Unlike with POSIX's dup(), the two descriptors do not share a file position. None of our
    // callers needs them to.
    __syscall_dup__deps: ["$FS", "$BAD_DESCRIPTOR"],
    __syscall_dup: function (descriptor) {
        const stream = FS.getStream(descriptor);
        return stream ? FS.createStream(stream).fd : -BAD_DESCRIPTOR;
    },

    __syscall_fstat64__deps: ["$FS", "$SYSCALLS", "$BAD_DESCRIPTOR"],
    __syscall_fstat64: function (descriptor, status) {
        const stream = FS.getStream(descriptor);
        const describe = () => stream.node.node_ops.getattr(stream.node);
        return stream ? SYSCALLS.doStat(describe, stream.path, status) : -BAD_DESCRIPTOR;
    },
});
