// The Tab class, which opens the web page in a browser and operates it as a user would.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { pathToFileURL } = require("node:url");
const { FIREFOX_DOWNLOADS } = require("./launch.cjs");

const ROOT = path.resolve(__dirname, "../../../..");
const PAGE = path.join(ROOT, "build-web/is31sim.html");
const PATIENCE_MS = 60_000;

// The heights of the viewer's bars above and below the board. They must match frame.c.
const HEADER_HEIGHT = 36;
const BOARD_TOP = HEADER_HEIGHT + 36;
const axisTop = (height) => height - 40 - Math.floor((height * 31) / 100);
const NOTICE_HEIGHT = 26;

// Runs in the page before the page's own script. It counts paints and worker messages, and tracks
// the frame requests that have not been answered yet.
function instrument() {
    window.counts = { paints: 0, messages: 0 };
    window.frameRequests = { owed: 0, lastFrameMs: 0 };
    const watch = (prototype, method, onCall) => {
        const original = prototype[method];
        prototype[method] = function (...given) {
            onCall(this, ...given);
            return original.apply(this, given);
        };
    };
    const waiting = new Set();
    const note = (worker, isWaiting) => {
        waiting[isWaiting ? "add" : "delete"](worker);
        window.frameRequests = { owed: waiting.size, lastFrameMs: performance.now() };
    };
    watch(CanvasRenderingContext2D.prototype, "putImageData", () => window.counts.paints++);
    watch(Worker.prototype, "terminate", (worker) => waiting.has(worker) && note(worker, false));
    watch(Worker.prototype, "postMessage", (worker, { kind }) => {
        window.counts.messages++;
        if (kind === "frame") {
            note(worker, true);
        } else {
            worker.addEventListener(
                "message",
                ({ data }) => data.kind === "frame" && note(worker, false),
            );
        }
    });
    for (const type of ["keydown", "pointermove"]) {
        addEventListener(type, () => note(null, false), true);
    }
}

// Waits for a download by watching Firefox's download folder, because Playwright gets no download
// events from Firefox. Firefox first creates an empty file, and later replaces it with the finished
// NAME.part.
async function takeFirefoxDownload() {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
        const names = fs.readdirSync(FIREFOX_DOWNLOADS);
        if (names.length === 1 && !names[0].endsWith(".part")) {
            const file = path.join(FIREFOX_DOWNLOADS, names[0]);
            if (fs.statSync(file, { throwIfNoEntry: false })?.size > 0) {
                const bytes = fs.readFileSync(file);
                fs.rmSync(file);
                return { name: names[0], bytes };
            }
        }
    }
    throw new Error("Firefox saved no file.");
}

class Tab {
    /** Anything that should fail the test: script errors, dialogs and network requests. */
    faults = [];

    /**
     * `settings` are the options of a Playwright context, plus two of our own. `prepare` is a
     * function to run in the page before the page's script. If `isEarly` is set, this method
     * returns without waiting for the first example to load.
     */
    static async open(browser, { prepare, isEarly = false, ...settings } = {}) {
        const tab = new Tab();
        tab.isChromium = browser.browserType().name() === "chromium";
        const address = pathToFileURL(PAGE).href;
        const context = await browser.newContext({
            viewport: { width: 1280, height: 900 },
            ...settings,
        });
        context.setDefaultTimeout(PATIENCE_MS);
        context.on("request", (request) => {
            if (request.url() !== address && !/^(blob|data):/.test(request.url())) {
                tab.faults.push(`request for ${request.url()}`);
            }
        });
        tab.page = await context.newPage();
        tab.page.on("pageerror", (error) => tab.faults.push(error.stack));
        tab.page.on("dialog", (dialog) => tab.faults.push(`dialog: ${dialog.message()}`));
        // A request that the page's Content-Security-Policy blocks shows up only as a console
        // error.
        tab.page.on("console", (said) => said.type() === "error" && tab.faults.push(said.text()));
        await tab.page.addInitScript(instrument);
        if (prepare !== undefined) {
            await tab.page.addInitScript(prepare);
        }
        await tab.page.goto(address);
        if (!isEarly) {
            await tab.pane("check", "demo.trace");
            await tab.page.waitForSelector("#parts option", { state: "attached" });
        }
        return tab;
    }

    async close() {
        await this.page.context().close();
        assert.deepEqual(this.faults, []);
    }

    /** Drops files or folders on the page. Firefox cannot automate that, so it uses the picker. */
    async drop(...files) {
        if (!this.isChromium) {
            return this.page.setInputFiles("#file", files);
        }
        const session = await this.page.context().newCDPSession(this.page);
        const data = { items: [], files, dragOperationsMask: 1 };
        for (const type of ["dragEnter", "dragOver", "drop"]) {
            await session.send("Input.dispatchDragEvent", { type, x: 200, y: 300, data });
        }
        await session.detach();
    }

    /** Waits until a text pane shows the output of a command line that contains `part`. */
    async pane(name, part) {
        const answer = await this.page.waitForFunction(
            ([name, part]) => {
                const command = document.getElementById(`${name}-command`).textContent;
                const output = document.getElementById(name);
                const isReady = command.includes(part) && output.ariaBusy === "false";
                return isReady && { words: command.split(" ").slice(1), text: output.textContent };
            },
            [name, part],
        );
        return answer.jsonValue();
    }

    /** Waits until the page shows a message that contains `part`, and returns its text. */
    message(part) {
        return this.page.locator("#message-text:visible", { hasText: part }).textContent();
    }

    async press(...keys) {
        for (const key of keys) {
            await this.page.press("#screen", key);
        }
    }

    /** Clicks the canvas, in CSS pixels. A negative x or y counts from the right or the bottom. */
    async click(x, y) {
        const box = await this.page.locator("#screen").boundingBox();
        await this.page.mouse.click(
            box.x + (x < 0 ? box.width + x : x),
            box.y + (y < 0 ? box.height + y : y),
        );
        await this.page.mouse.move(0, 0);
    }

    download(button) {
        return this.downloadBy(() => this.page.click(button));
    }

    async downloadBy(action) {
        if (!this.isChromium) {
            await action();
            return takeFirefoxDownload();
        }
        const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
        return {
            name: download.suggestedFilename(),
            bytes: fs.readFileSync(await download.path()),
        };
    }

    /** Returns the RGBA pixels of the viewer's board, at a density of 1. */
    async board() {
        const { width, height } = await this.page.$eval("#screen", ({ width, height }) => ({
            width,
            height,
        }));
        return this.area(0, BOARD_TOP, width, axisTop(height) - NOTICE_HEIGHT - BOARD_TOP);
    }

    /** Returns the RGBA pixels of a rectangle of the canvas. */
    async area(...rectangle) {
        const { bytes, ...size } = await this.page.evaluate(async (rectangle) => {
            const canvas = document.getElementById("screen");
            const { width, height, data } = canvas.getContext("2d").getImageData(...rectangle);
            const reader = new FileReader();
            reader.readAsDataURL(new Blob([data]));
            await new Promise((resolve) => reader.addEventListener("load", resolve));
            return { width, height, bytes: reader.result.split(",")[1] };
        }, rectangle);
        return { ...size, pixels: Buffer.from(bytes, "base64") };
    }

    counts() {
        return this.page.evaluate(() => window.counts);
    }

    /** Waits until every frame request has been answered, and none has been made for 250 ms. */
    async rest() {
        await this.page.waitForFunction(() => {
            const { owed, lastFrameMs } = window.frameRequests;
            return owed === 0 && performance.now() > lastFrameMs + 250;
        });
        // Wait for a timer of our own, so that the page's timers that are already due have run.
        await this.page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    }
}

module.exports = { BOARD_TOP, HEADER_HEIGHT, PAGE, ROOT, Tab };
