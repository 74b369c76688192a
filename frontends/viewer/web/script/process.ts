// Starts a web worker that runs one command of the C program, and exchanges messages with it.
// worker.ts is the code at the other end.
import compressed from "program.wasm.gz";
import workerScript from "worker.txt";
import type { Files, Frame, FrameRequest, Line, Outcome, WorkerMessage } from "./messages";

export const STATUS_BAD_INPUT = 2;

async function compile(): Promise<WebAssembly.Module> {
    const bytes = new Blob([compressed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(bytes).arrayBuffer());
}

const compiled = compile();

// A page that was opened from a local file can start a worker only from a blob URL.
const workerAddress = URL.createObjectURL(new Blob([workerScript], { type: "text/javascript" }));

/**
 * One running instance of the C program. It answers requests in the order in which they were made.
 * A request is rejected if the program fails or is stopped.
 */
export class Process {
    onProgress: (share: number) => void = () => {};
    private readonly worker = new Worker(workerAddress);
    private readonly waiting: {
        resolve(reply: Outcome | Frame): void;
        reject(error: Error): void;
    }[] = [];
    private ending: Error | null = null;

    constructor() {
        this.worker.onerror = (event) => this.end(new Error(event.message ?? "A worker failed."));
        this.worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
            if (data.kind === "progress") {
                this.onProgress(data.share);
            } else if (data.kind === "failure") {
                this.end(new Error(data.message));
            } else {
                this.waiting.shift()?.resolve(data);
            }
        };
    }

    async run(words: readonly string[], files: Files): Promise<Outcome> {
        const module = await compiled;
        this.worker.postMessage({ kind: "run", module, files, words });
        return (await this.reply()) as Outcome;
    }

    async frame(request: FrameRequest): Promise<Frame> {
        this.worker.postMessage(request, request.spare ? [request.spare] : []);
        return (await this.reply()) as Frame;
    }

    stop(): void {
        this.end(new Error("The command was stopped before it finished."));
    }

    private reply(): Promise<Outcome | Frame> {
        return new Promise((resolve, reject) => {
            this.waiting.push({ resolve, reject });
            if (this.ending) {
                reject(this.ending);
            }
        });
    }

    private end(error: Error): void {
        this.worker.terminate();
        this.onProgress = () => {};
        this.ending ??= error;
        for (const request of this.waiting.splice(0)) {
            request.reject(error);
        }
    }
}

export function textOf(lines: readonly Line[]): string {
    return lines.map((line) => line.text).join("\n");
}

export function messageOf(error: unknown): string {
    return error instanceof Error ? error.message : String(error);
}

/** Runs a command and returns its standard output. Throws the command's error on bad input. */
export async function outputOf(words: readonly string[], files: Files): Promise<string> {
    const process = new Process();
    const { exitStatus, lines } = await process.run(words, files).finally(() => process.stop());
    if (exitStatus === STATUS_BAD_INPUT) {
        throw new Error(textOf(lines.filter((line) => line.isError)));
    }
    return textOf(lines.filter((line) => !line.isError));
}
