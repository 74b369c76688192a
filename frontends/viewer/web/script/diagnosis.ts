// Keeps the text of `check` and `why` in step with the viewer.
import { element } from "./elements";
import type { Files, ViewerStatus } from "./messages";
import { TextPane } from "./text_pane";

/** An input and its options: all that a command needs. */
export interface Input {
    path: string;
    options: readonly string[];
    files: Files;
}

// Each answer reads the input again, so wait until the user has stopped stepping or dragging.
const SETTLING_MS = 150;

const checkPane = new TextPane("check");
const whyPane = new TextPane("why");
const whyTitle = element("why-title", HTMLHeadingElement);
const ledField = element("led", HTMLInputElement);

let input: Input | null = null;
let seen = { led: "", time: "end" };
let timer = 0;

export function commandLine(
    command: string,
    { path, options }: Input,
    ...rest: string[]
): string[] {
    return [command, path, ...rest, ...options];
}

function askWhy(): void {
    if (input !== null) {
        const led = ledField.value.trim();
        const rest = [...(led ? [led] : []), ...(seen.time === "end" ? [] : ["--at", seen.time])];
        const moment = seen.time === "end" ? "the end" : `${parseFloat(seen.time).toFixed(3)} s`;
        whyTitle.textContent = `Why, at ${moment}`;
        void whyPane.run(commandLine("why", input, ...rest), input.files);
    }
}

export function clearDiagnosis(): void {
    input = null;
    seen = { led: "", time: "end" };
    ledField.value = "";
    whyTitle.textContent = "Why";
    checkPane.clear();
    whyPane.clear();
}

/** `why` speaks of the end of the input until the viewer is paused, or an LED is clicked. */
export function followViewer(shown: Input, status: ViewerStatus): void {
    if (input === null && !status.reading) {
        input = shown;
        void checkPane.run(commandLine("check", input), input.files);
        askWhy();
    }
    const clicked = status.led !== seen.led;
    if (clicked || (status.paused && status.time !== seen.time)) {
        ledField.value = clicked ? status.led : ledField.value;
        seen = status;
        clearTimeout(timer);
        timer = setTimeout(askWhy, SETTLING_MS);
    }
}

ledField.onchange = askWhy;
