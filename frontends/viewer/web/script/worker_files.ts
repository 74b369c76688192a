// Gives the program its files. They stay on the user's disk, and are read a block at a time.
import type { FileSystem } from "program.js";
import type { Files } from "./messages";

// A keyboard inherits from the folders above it, up to one of this name.
const FOLDER = "/keyboards";

// Each read asks another process of the browser, so the program's small reads come from a block.
const BLOCK_BYTES = 1 << 20;
const PROGRESS_BYTES = 1 << 14;

// The viewer keeps its input in temporary files, which here lie in memory.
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

// A browser may end the whole tab when memory runs out, so stop before that, as a failed
// allocation would.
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
    // This file system's readlink fails with EPERM, which makes realpath fail on every path.
    system.filesystems.WORKERFS.node_ops.readlink = undefined;
    system.mkdir(FOLDER);
    const blobs = [...files].map(([name, data]) => ({ name, data }));
    system.mount(system.filesystems.WORKERFS, { blobs }, FOLDER);
    system.chdir(FOLDER);
}
