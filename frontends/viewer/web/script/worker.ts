// The script of a web worker, which runs one command of the C program. Running it in a worker means
// that no input can freeze the page.
import load, { type Program } from "program.js";
import {
    type FrameRequest,
    type Line,
    type RunRequest,
    TOO_LARGE,
    type UserInput,
    type ViewerStatus,
    type WorkerMessage,
} from "./messages";
import { mountFiles } from "./worker_files";

let program: Program;
let currentSize = "";
let percentRead = 0;
const lines: Line[] = [];

function send(message: WorkerMessage, transfer: Transferable[] = []): void {
    postMessage(message, transfer);
}

function sendProgress(share: number): void {
    if (Math.floor(100 * share) !== percentRead) {
        percentRead = Math.floor(100 * share);
        send({ kind: "progress", share });
    }
}

async function run({ module, files, words }: RunRequest): Promise<void> {
    program = await load({
        print: (text) => lines.push({ text, isError: false }),
        printErr: (text) => lines.push({ text, isError: true }),
        instantiateWasm: (imports, done) => {
            const instance = new WebAssembly.Instance(module, imports);
            done(instance);
            return instance.exports;
        },
    });
    mountFiles(program.FS, files, sendProgress);
    for (const word of words) {
        program.ccall("page_add_word", null, ["string"], [word]);
    }
    const exitStatus = program._page_run();
    send({ kind: "outcome", exitStatus, lines: lines.splice(0) });
}

function pass(input: UserInput): void {
    switch (input.kind) {
        case "key":
            program.ccall("page_press", null, ["string"], [input.key]);
            break;
        case "point":
            program._page_point(input.x, input.y);
            break;
        case "button":
            program._page_button(input.down);
            break;
        case "wheel":
            program._page_wheel(input.notches);
            break;
    }
}

function draw({ size, spare }: FrameRequest): ArrayBuffer {
    const address = program._page_draw();
    if (address === 0) {
        throw new Error("there is not enough memory to draw; make the browser window smaller");
    }
    const length = 4 * size.width * size.height;
    const pixels = spare?.byteLength === length ? spare : new ArrayBuffer(length);
    new Uint8Array(pixels).set(program.HEAPU8.subarray(address, address + length));
    return pixels;
}

// Advances the time before handling the user's input, so that a key which pauses or changes the
// speed does not affect the time that passed before the key was pressed.
function makeFrame(request: FrameRequest): void {
    const { width, height, density } = request.size;
    if (JSON.stringify(request.size) !== currentSize) {
        currentSize = JSON.stringify(request.size);
        if (!program._page_resize(width, height, density)) {
            throw new Error("there is not enough memory to draw; make the browser window smaller");
        }
    }
    program._page_pass_time(request.elapsedMs);
    request.inputs.forEach(pass);
    program._page_pass_time(0);
    const pixels = program._page_needs_drawing() ? draw(request) : null;
    const status: ViewerStatus = JSON.parse(program.ccall("page_status", "string"));
    const savedFile = status.savedPath ? new Blob([program.FS.readFile(status.savedPath)]) : null;
    send(
        { kind: "frame", status, lines: lines.splice(0), pixels, savedFile },
        pixels ? [pixels] : [],
    );
}

function describe(error: unknown): string {
    if (error instanceof RangeError) {
        return `The input ${TOO_LARGE}`;
    }
    if (error instanceof DOMException) {
        return "A file cannot be read. If it has changed or moved since it was opened, open it again.";
    }
    return `The simulator stopped: ${error instanceof Error ? error.message : String(error)}`;
}

self.onmessage = async ({ data }: MessageEvent<RunRequest | FrameRequest>) => {
    try {
        if (data.kind === "run") {
            await run(data);
        } else {
            makeFrame(data);
        }
    } catch (error) {
        send({ kind: "failure", message: describe(error) });
    }
};
