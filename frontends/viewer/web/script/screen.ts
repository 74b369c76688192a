// Manages the page's canvas. It sends key and pointer events to the viewer in its worker, and
// paints the frames that come back.
import { element } from "./elements";
import type { Frame, Size, UserInput } from "./messages";
import { messageOf, type Process } from "./process";

const MAX_SIDE = 8192;
const NOTCH_PIXELS = 100;
const DISPLAY_PERIOD_MS = 17;
const VIEWER_KEYS = /^(.|Arrow.*|Home|End|Escape|Enter|Backspace)$/;

export interface Viewer {
    process: Process;
    onFrame(frame: Frame): void;
    onFailure(message: string): void;
}

export class Screen {
    readonly canvas = element("screen", HTMLCanvasElement);
    private readonly holder = element("screen-holder", HTMLDivElement);
    private readonly context = this.canvas.getContext("2d", { alpha: false });
    private viewer: Viewer | null = null;
    private size: Size = this.measure();
    private inputs: UserInput[] = [];
    private wheelPixels = 0;
    private wake: () => void = () => {};

    constructor() {
        new ResizeObserver(() => this.resize()).observe(this.holder);
        this.watchDensity();
        this.listenToKeys();
        this.listenToPointer();
        this.canvas.addEventListener("wheel", (event) => this.turnWheel(event), { passive: false });
    }

    /** Starts showing a viewer. The previous viewer keeps its state, and can be shown again. */
    show(viewer: Viewer): void {
        const showing = { ...viewer };
        this.viewer = showing;
        // A pointer event outside the canvas makes the viewer draw its first frame.
        this.inputs = [{ kind: "point", x: -1, y: -1 }];
        this.wake();
        this.play(showing).catch((error) => {
            if (this.viewer === showing) {
                viewer.onFailure(messageOf(error));
            }
        });
    }

    /**
     * Stops asking the viewer for frames, so that stopping its worker is not reported as a failure.
     * The last frame stays on the canvas.
     */
    release(): void {
        this.viewer = null;
        this.wake();
    }

    private async play(viewer: Viewer): Promise<void> {
        let spare: ArrayBuffer | null = null;
        let before = performance.now();
        while (this.viewer === viewer) {
            const now = performance.now();
            const size = this.size;
            const nextRefresh = new Promise(requestAnimationFrame);
            const frame: Frame = await viewer.process.frame({
                kind: "frame",
                elapsedMs: now - before,
                size,
                inputs: this.inputs.splice(0),
                spare,
            });
            before = now;
            if (this.viewer !== viewer) {
                return;
            }
            spare = frame.pixels;
            this.paint(frame.pixels, size);
            viewer.onFrame(frame);
            if (!frame.status.reading) {
                await nextRefresh;
                if (this.viewer === viewer && size === this.size && this.inputs.length === 0) {
                    await this.rest(frame.status.paused ? Infinity : frame.status.periodMs);
                }
            }
        }
    }

    /** Waits until the next frame is due, or until the user does something. */
    private rest(periodMs: number): Promise<void> {
        return new Promise((resolve) => {
            this.wake = resolve;
            if (periodMs <= DISPLAY_PERIOD_MS) {
                resolve();
            } else if (periodMs < Infinity) {
                setTimeout(resolve, periodMs);
            }
        });
    }

    private paint(pixels: ArrayBuffer | null, { width, height, density }: Size): void {
        if (pixels === null) {
            return;
        }
        if (this.canvas.width !== width || this.canvas.height !== height) {
            this.canvas.width = width;
            this.canvas.height = height;
        }
        this.canvas.style.width = `${width / density}px`;
        this.context?.putImageData(new ImageData(new Uint8ClampedArray(pixels), width), 0, 0);
    }

    private measure(): Size {
        const { width, height } = this.holder.getBoundingClientRect();
        const density = Math.min(devicePixelRatio, MAX_SIDE / Math.max(width, height));
        return {
            width: Math.max(1, Math.floor(width * density)),
            height: Math.max(1, Math.floor(height * density)),
            density,
        };
    }

    private resize(): void {
        this.size = this.measure();
        this.wake();
    }

    // Moving the window to another screen can change the pixel density without changing the CSS
    // size, so the ResizeObserver would miss it.
    private watchDensity(): void {
        const onChange = (): void => {
            this.resize();
            this.watchDensity();
        };
        const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
        query.addEventListener("change", onChange, { once: true });
    }

    // Queues an input for the viewer. Of several pointer moves in a row, only the last is kept,
    // because each move can cause a seek.
    private send(input: UserInput): void {
        if (input.kind === "point" && this.inputs[this.inputs.length - 1]?.kind === "point") {
            this.inputs.pop();
        }
        this.inputs.push(input);
        this.wake();
    }

    // Keys with a modifier are left to the browser as shortcuts. But on many layouts, typing [ or ]
    // needs AltGr (which Windows reports as Ctrl+Alt) or Option, so those are passed on.
    private listenToKeys(): void {
        this.canvas.addEventListener("keydown", (event) => {
            const isShortcut =
                event.metaKey ||
                (event.ctrlKey && !event.altKey) ||
                (event.altKey && !/^[[\]]$/.test(event.key));
            if (!isShortcut && VIEWER_KEYS.test(event.key)) {
                event.preventDefault();
                this.send({ kind: "key", key: event.key });
            }
        });
    }

    private listenToPointer(): void {
        const point = (event: PointerEvent): void => {
            const box = this.canvas.getBoundingClientRect();
            this.send({
                kind: "point",
                x: Math.floor((event.clientX - box.left) * this.size.density),
                y: Math.floor((event.clientY - box.top) * this.size.density),
            });
        };
        const release = (): void => this.send({ kind: "button", down: false });
        this.canvas.onpointermove = point;
        this.canvas.onpointerdown = (event) => {
            if (event.button === 0) {
                // Capture the pointer, so that a drag continues outside the canvas.
                this.canvas.setPointerCapture(event.pointerId);
                point(event);
                this.send({ kind: "button", down: true });
            }
        };
        this.canvas.onpointerup = release;
        this.canvas.onpointercancel = release;
        this.canvas.onpointerleave = () => this.send({ kind: "point", x: -1, y: -1 });
    }

    // Passes the mouse wheel to the viewer, unless Ctrl is held for zooming or the page itself can
    // scroll. A touchpad sends many small steps, which are added up into whole notches.
    private turnWheel(event: WheelEvent): void {
        if (event.ctrlKey || document.documentElement.scrollHeight > innerHeight) {
            return;
        }
        event.preventDefault();
        const inPixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL;
        this.wheelPixels -= inPixels ? event.deltaY : Math.sign(event.deltaY) * NOTCH_PIXELS;
        const notches = Math.trunc(this.wheelPixels / NOTCH_PIXELS);
        this.wheelPixels -= notches * NOTCH_PIXELS;
        if (notches !== 0) {
            this.send({ kind: "wheel", notches });
        }
    }
}
