// The types of the messages that the page and its workers send each other.

/** The contents of files, by path. Paths are relative to the C program's working folder. */
export type Files = ReadonlyMap<string, Blob>;

/** The size of the canvas in device pixels, and the number of device pixels per CSS pixel. */
export interface Size {
    width: number;
    height: number;
    density: number;
}

export type UserInput =
    | { kind: "key"; key: string }
    | { kind: "point"; x: number; y: number }
    | { kind: "button"; down: boolean }
    | { kind: "wheel"; notches: number };

/** Asks a worker to run a command. This is always the first message that a worker receives. */
export interface RunRequest {
    kind: "run";
    module: WebAssembly.Module;
    files: Files;
    words: readonly string[];
}

/**
 * Asks a worker that has run `view` for the next frame. `spare` hands the previous frame's pixel
 * buffer back, so that the worker can reuse it.
 */
export interface FrameRequest {
    kind: "frame";
    elapsedMs: number;
    size: Size;
    inputs: readonly UserInput[];
    spare: ArrayBuffer | null;
}

/** One line that the C program printed, on standard output or on standard error. */
export interface Line {
    text: string;
    isError: boolean;
}

export interface Outcome {
    kind: "outcome";
    exitStatus: number;
    lines: Line[];
}

/** The JSON that page_status in host.c returns. */
export interface ViewerStatus {
    /** The moment that is shown, in the form that --at accepts. */
    time: string;
    /** The name of the LED that the user clicked, or an empty string. */
    led: string;
    paused: boolean;
    reading: boolean;
    /** While playing, how long the page may wait before it asks for the next frame. */
    periodMs: number;
    error: string;
    /** Text that the user has just asked to copy, or an empty string. */
    clipboard: string;
    /** Whether the user has edited the run, and whether any of those edits is not yet saved. */
    edited: boolean;
    unsaved: boolean;
    /** The file that the viewer has just saved in its own file system, or an empty string. */
    savedPath: string;
}

export interface Frame {
    kind: "frame";
    status: ViewerStatus;
    lines: Line[];
    /** The frame's RGBA pixels, or null if they are the same as in the previous frame. */
    pixels: ArrayBuffer | null;
    /** The content of the file at `status.savedPath`, if there is one. */
    savedFile: Blob | null;
}

/** Reports the fraction of the input's bytes that has been read, from 0 to 1. */
export interface Progress {
    kind: "progress";
    share: number;
}

/** Reports that the C program has stopped with an error, and cannot continue. */
export interface Failure {
    kind: "failure";
    message: string;
}

export type WorkerMessage = Outcome | Frame | Progress | Failure;

/** The JSON that the `catalogue` command (catalogue.c) prints. */
export interface Catalogue {
    parts: { name: string; addresses: { address: string }[] }[];
    boards: string[];
    formats: string[];
}

/** The JSON that the `sort` command (sort.c) prints. */
export interface SortedFiles {
    inputs: string[];
    boards: string[];
    /** The boards that the input traces name in their own `board` lines. */
    namedBoards: string[];
    /** If the first input is a GIF or a PNG, a built-in board that suits it. Otherwise empty. */
    pictureBoard: string;
}

export const TOO_LARGE =
    "is too large for a browser's memory. Use the command line, which can read a file of any " +
    "length: is31sim view FILE";
