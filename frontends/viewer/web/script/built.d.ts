// Type declarations for the files that the build generates and that esbuild bundles into the
// scripts.

declare module "examples.js" {
    export const gallery: File[];
    export const dark: File[];
}

declare module "program.wasm.gz" {
    const bytes: Uint8Array<ArrayBuffer>;
    export default bytes;
}

declare module "worker.txt" {
    const script: string;
    export default script;
}

// The loader that emscripten generates. The functions whose names start with _page are the C
// functions in exports.h.
declare module "program.js" {
    export interface Stream {
        node: { size: number; contents: Blob };
    }

    export interface FileSystem {
        filesystems: {
            MEMFS: { expandFileStorage(node: object, capacity: number): void };
            WORKERFS: {
                node_ops: { readlink: unknown };
                stream_ops: {
                    read(
                        stream: Stream,
                        into: Int8Array,
                        offset: number,
                        length: number,
                        position: number,
                    ): number;
                };
            };
        };
        mkdir(path: string): void;
        chdir(path: string): void;
        readFile(path: string): Uint8Array<ArrayBuffer>;
        mount(type: object, options: { blobs: { name: string; data: Blob }[] }, path: string): void;
    }

    export interface Program {
        FS: FileSystem;
        HEAPU8: Uint8Array;
        ccall(name: "page_add_word" | "page_press", to: null, from: ["string"], of: [string]): void;
        ccall(name: "page_status", to: "string"): string;
        _page_run(): number;
        _page_resize(width: number, height: number, density: number): number;
        _page_point(x: number, y: number): void;
        _page_button(down: boolean): void;
        _page_wheel(notches: number): void;
        _page_pass_time(elapsedMs: number): void;
        _page_needs_drawing(): number;
        _page_draw(): number;
    }

    export default function load(settings: {
        print(text: string): void;
        printErr(text: string): void;
        instantiateWasm(
            imports: WebAssembly.Imports,
            done: (instance: WebAssembly.Instance) => void,
        ): WebAssembly.Exports;
    }): Promise<Program>;
}
