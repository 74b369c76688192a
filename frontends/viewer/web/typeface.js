// Draws glyphs with the browser's text engine. typeface.c declares and calls this function.
// biome-ignore-all lint/complexity/useArrowFunction: This emscripten cannot link an arrow function.
mergeInto(LibraryManager.library, {
    browser_draw_glyph: function (letter, size, width, height, mask) {
        // Use the same font families as `pre` in page.css, so that the viewer matches the text
        // panes below it.
        const FAMILIES = 'ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';
        const ADVANCE_PER_SIZE = 0.6;
        const BASELINE_PER_HEIGHT = 0.8;
        try {
            const canvas = new OffscreenCanvas(width, height);
            const context = canvas.getContext("2d", { willReadFrequently: true });
            // Fonts differ in width, so scale the font until its characters fill our cell.
            context.font = `100px ${FAMILIES}`;
            const scale = (100 * ADVANCE_PER_SIZE) / context.measureText("M").width;
            context.font = `${Math.round(size * scale)}px ${FAMILIES}`;
            context.fillStyle = "white";
            const left = Math.round((width - context.measureText("M").width) / 2);
            const baseline = Math.round(BASELINE_PER_HEIGHT * height);
            context.fillText(String.fromCharCode(letter), left, baseline);
            const rgba = context.getImageData(0, 0, width, height).data;
            for (let i = 0; i < width * height; i++) {
                HEAPU8[mask + i] = rgba[4 * i + 3];
            }
            return true;
        } catch (_error) {
            return false;
        }
    },
});
