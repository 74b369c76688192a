// A text pane that runs a command, and shows the command line and its output as a terminal would.
import { element, setText } from "./elements";
import type { Files } from "./messages";
import { messageOf, Process, textOf } from "./process";

function quoted(word: string): string {
    return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`;
}

export class TextPane {
    private readonly command: HTMLElement;
    private readonly output: HTMLPreElement;
    private process: Process | null = null;
    private files: Files | null = null;

    constructor(name: string) {
        this.command = element(`${name}-command`, HTMLElement);
        this.output = element(name, HTMLPreElement);
        const copy = element(`${name}-copy`, HTMLButtonElement);
        copy.onclick = async () => {
            await navigator.clipboard.writeText(
                `$ ${this.command.textContent}\n${this.output.textContent}\n`,
            );
            copy.textContent = "Copied";
        };
        copy.onblur = () => setText(copy, "Copy");
    }

    /** Stops any running command, and empties the pane. */
    clear(): void {
        this.process?.stop();
        this.process = null;
        this.files = null;
        this.command.textContent = "";
        this.output.textContent = "";
        this.output.ariaBusy = "true";
    }

    /** Runs a command and shows its output. A command that is still running is stopped first. */
    async run(words: readonly string[], files: Files): Promise<void> {
        const command = `is31sim ${words.map(quoted).join(" ")}`;
        if (files === this.files && command === this.command.textContent) {
            return;
        }
        this.clear();
        const process = new Process();
        this.process = process;
        this.files = files;
        this.command.textContent = command;
        const text = await process.run(words, files).then(({ lines }) => textOf(lines), messageOf);
        process.stop();
        if (this.process === process) {
            this.output.textContent = text;
            this.output.ariaBusy = "false";
        }
    }
}
