// Collects the files that the user drops on the page or picks in a dialog. A file inside a dropped
// folder keeps its path within that folder.
import { type Files, TOO_LARGE } from "./messages";

// The C program is 32-bit WebAssembly, and a browser gives it no more than 2 GiB of memory.
const MAX_FILE_BYTES = 2 ** 31 - 1;
const MAX_FILES = 5000;

function add(files: Map<string, Blob>, path: string, file: Blob): void {
    if (file.size > MAX_FILE_BYTES) {
        throw new Error(`${path} ${TOO_LARGE}`);
    }
    if (files.size === MAX_FILES) {
        throw new Error(
            `You chose more than ${MAX_FILES} files. Choose the folder of a single keyboard.`,
        );
    }
    files.set(path, file);
}

function isHidden(path: string): boolean {
    return path.includes("/.");
}

async function addEntry(files: Map<string, Blob>, entry: FileSystemEntry): Promise<void> {
    const path = entry.fullPath.slice(1);
    if (isHidden(path)) {
        return;
    }
    if (entry.isFile) {
        const file = entry as FileSystemFileEntry;
        add(files, path, await new Promise<File>(file.file.bind(file)));
        return;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const readMore = (): Promise<FileSystemEntry[]> => new Promise(reader.readEntries.bind(reader));
    for (let entries = await readMore(); entries.length > 0; entries = await readMore()) {
        for (const inside of entries) {
            await addEntry(files, inside);
        }
    }
}

async function addHandle(
    files: Map<string, Blob>,
    handle: FileSystemHandle,
    path: string,
): Promise<void> {
    if (isHidden(path)) {
        return;
    }
    if (handle instanceof FileSystemFileHandle) {
        add(files, path, await handle.getFile());
        return;
    }
    for await (const inside of (handle as FileSystemDirectoryHandle).values()) {
        await addHandle(files, inside, `${path}/${inside.name}`);
    }
}

type Item = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };

/**
 * Call this during the drop event, because the browser empties the DataTransfer afterwards.
 * Folders are read through file system handles where they exist, which is only in Chromium.
 * There, the older entry API cannot list a folder if the page was opened from a local file.
 */
export async function droppedFiles(transfer: DataTransfer): Promise<Files> {
    const items = [...transfer.items].map((item: Item) => {
        const entry = item.webkitGetAsEntry();
        return entry?.isDirectory
            ? { entry, handle: item.getAsFileSystemHandle?.() }
            : { file: item.getAsFile() };
    });
    const files = new Map<string, Blob>();
    for (const { entry, handle, file } of items) {
        if (file) {
            add(files, file.name, file);
        } else if (entry) {
            try {
                const folder = await handle;
                await (folder ? addHandle(files, folder, folder.name) : addEntry(files, entry));
            } catch (error) {
                throw error instanceof DOMException
                    ? new Error(`The browser cannot read ${entry.name}. Use "Open a folder".`)
                    : error;
            }
        }
    }
    return files;
}

export async function pickedFiles(picked: readonly File[]): Promise<Files> {
    const files = new Map<string, Blob>();
    for (const file of picked) {
        if (!isHidden(file.webkitRelativePath)) {
            add(files, file.webkitRelativePath || file.name, file);
        }
    }
    return files;
}

function topOf(path: string): string {
    return path.replace(/\/.*/s, "");
}

/** Returns the names of the top-level files and folders, without the folders' contents. */
export function topNames(files: Files): string[] {
    return [...new Set([...files.keys()].map(topOf))];
}

/** Combines two sets of files. A newer file or folder replaces an older one of the same name. */
export function mergeFiles(older: Files, newer: Files): Files {
    const replaced = new Set(topNames(newer));
    return new Map([...[...older].filter(([path]) => !replaced.has(topOf(path))), ...newer]);
}
