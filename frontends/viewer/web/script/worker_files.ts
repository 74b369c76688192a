// Mounts the user's files in the C program's file system. The files are not copied into memory.
// They stay on the user's disk, and are read a block at a time.
import type { FileSystem } from "program.js";
import type { Files } from "./messages";

// The files are mounted in this folder because a QMK keyboard inherits settings from its parent
// folders, up to the one that is named "keyboards".
const FOLDER = "/keyboards";

// Every read of a file is a slow call to another browser process. So we read large blocks, and
// serve the program's small reads from those.
const BLOCK_BYTES = 1 << 20;
const PROGRESS_BYTES = 1 << 14;

// The size limit for a temporary file. The viewer stores its events in temporary files, and in a
// browser those are held in memory.
const TEMPORARY_FILE_BYTES = 1 << 30;

interface OpenFile {
    start: number;
    block: Int8Array;
    piecesRead: Set<number>;
}

function readInBlocks(system: FileSystem, onProgress: (share: number) => void): void {
    const reader = new FileReaderSync();
    const opened = new Map<Blob, OpenFile>();
    let pieceCount = 0;
    let piecesRead = 0;

    system.filesystems.WORKERFS.stream_ops.read = (stream, into, offset, length, position) => {
        const blob = stream.node.contents;
        const end = Math.min(position + length, blob.size);
        if (end <= position) {
            return 0;
        }
        let file = opened.get(blob);
        if (file === undefined) {
            file = { start: 0, block: new Int8Array(), piecesRead: new Set() };
            opened.set(blob, file);
            pieceCount += Math.ceil(blob.size / PROGRESS_BYTES);
        }
        if (position < file.start || end > file.start + file.block.length) {
            const part = blob.slice(position, Math.max(end, position + BLOCK_BYTES));
            file.block = new Int8Array(reader.readAsArrayBuffer(part));
            file.start = position;
        }
        into.set(file.block.subarray(position - file.start, end - file.start), offset);

        piecesRead -= file.piecesRead.size;
        const first = Math.floor(position / PROGRESS_BYTES);
        for (let piece = first; piece * PROGRESS_BYTES < end; piece++) {
            file.piecesRead.add(piece);
        }
        piecesRead += file.piecesRead.size;
        onProgress(piecesRead / pieceCount);
        return end - position;
    };
}

// Makes a temporary file fail with a RangeError when it grows too large, as a failed allocation
// would. Otherwise the browser might kill the whole tab when memory runs out.
function limitTemporaryFiles(system: FileSystem): void {
    const memory = system.filesystems.MEMFS;
    const expand = memory.expandFileStorage;
    memory.expandFileStorage = (node, capacity) => {
        if (capacity > TEMPORARY_FILE_BYTES) {
            throw new RangeError("a temporary file is too large");
        }
        expand(node, capacity);
    };
}

export function mountFiles(
    system: FileSystem,
    files: Files,
    onProgress: (share: number) => void,
): void {
    readInBlocks(system, onProgress);
    limitTemporaryFiles(system);
    // WORKERFS's readlink fails with EPERM, which makes realpath fail on every path, so remove it.
    system.filesystems.WORKERFS.node_ops.readlink = undefined;
    system.mkdir(FOLDER);
    const blobs = [...files].map(([name, data]) => ({ name, data }));
    system.mount(system.filesystems.WORKERFS, { blobs }, FOLDER);
    system.chdir(FOLDER);
}
