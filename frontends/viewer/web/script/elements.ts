// Small DOM helpers: finding an element of page.html, setting its text, and saving a file.

export function element<T extends HTMLElement>(id: string, type: new () => T): T {
    const found = document.getElementById(id);
    if (!(found instanceof type)) {
        throw new Error(`The page has no ${type.name} called ${id}.`);
    }
    return found;
}

/**
 * Sets an element's text only if it differs. Setting the same text again would clear the user's
 * selection, and make a screen reader read it out again.
 */
export function setText(target: HTMLElement, text: string): void {
    if (target.textContent !== text) {
        target.textContent = text;
    }
}

export function save(name: string, content: Blob): void {
    const link = document.createElement("a");
    link.download = name;
    link.href = URL.createObjectURL(content);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
