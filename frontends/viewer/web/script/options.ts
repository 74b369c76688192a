// Manages the page's row of options, and converts its settings to command-line arguments.
import { element } from "./elements";
import type { Catalogue } from "./messages";

const form = element("options", HTMLFormElement);
const board = element("board", HTMLSelectElement);
const address = element("address", HTMLSelectElement);
const addressLabel = element("address-label", HTMLLabelElement);
const partGroup = element("parts", HTMLOptGroupElement);
const builtInGroup = element("built-in-boards", HTMLOptGroupElement);
const ownGroup = element("own-boards", HTMLOptGroupElement);
const warm = element("warm", HTMLInputElement);
const channels = ["scl", "sda", "sdb"].map((id) => element(id, HTMLInputElement));
const more = element("more", HTMLInputElement);

let parts: Catalogue["parts"] = [];

function showAddresses(): void {
    const part = parts.find(({ name }) => name === board.value);
    address.replaceChildren(...(part?.addresses ?? []).map((each) => new Option(each.address)));
    addressLabel.hidden = part === undefined;
}

export function setUpOptions(catalogue: Catalogue, onChange: () => void): void {
    parts = catalogue.parts;
    const partNames = parts.map(({ name }) => name);
    const boardNames = catalogue.boards.filter((name) => !partNames.includes(name));
    partGroup.append(...partNames.map((name) => new Option(name)));
    builtInGroup.append(...boardNames.map((name) => new Option(name)));
    board.onchange = showAddresses;
    form.onchange = onChange;
    form.onsubmit = (event) => event.preventDefault();
}

export function clearOptions(): void {
    form.reset();
    showAddresses();
}

/** Adds the user's board files or keyboard folders to the Board menu. */
export function offerBoards(paths: readonly string[]): void {
    for (const path of paths) {
        if (![...board.options].some((option) => option.value === path)) {
            ownGroup.append(new Option(path.replace(/^\.\//, ""), path));
            ownGroup.hidden = false;
        }
    }
}

/** Selects a board in the menu, and returns a function that undoes the selection. */
export function chooseBoard(path: string): () => void {
    const former = { board: board.value, address: address.value };
    board.value = path;
    showAddresses();
    return () => {
        board.value = former.board;
        showAddresses();
        address.value = former.address;
    };
}

export function hasChosenBoard(): boolean {
    return board.value !== "" || /--(board|chip)\b/.test(more.value);
}

/** Splits text into words at spaces, as a shell does: quoted text stays in one word. */
function splitWords(text: string): string[] {
    const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
    return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function optionWords(): string[] {
    const words: string[] = [];
    if (address.value !== "") {
        words.push("--chip", `${board.value}@${address.value}`);
    } else if (board.value !== "") {
        words.push("--board", board.value);
    }
    if (warm.checked) {
        words.push("--warm");
    }
    for (const { id, value } of channels) {
        if (value.trim() !== "") {
            words.push(`--${id}`, value.trim());
        }
    }
    return [...words, ...splitWords(more.value)];
}
