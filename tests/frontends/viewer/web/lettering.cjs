// Measures whether an image contains a given letter in the font of the page's text panes. The tests
// use it to check which font the viewer draws with.

/** Runs in the page. Draws the letter, and returns the opacity of each pixel, from 0 to 255. */
function drawLetter([letter, size]) {
    const side = 2 * size;
    const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
    const context = canvas.getContext("2d", { willReadFrequently: true });
    context.font = `${size}px ${getComputedStyle(document.getElementById("check")).fontFamily}`;
    context.fillText(letter, 2, Math.round(1.5 * size));
    const rgba = context.getImageData(0, 0, side, side).data;
    return { side, coverage: [...rgba.filter((_, i) => i % 4 === 3)] };
}

/** Returns the pixels inside the letter's bounding box. */
function inkedPoints({ side, coverage }) {
    const points = coverage.map((value, i) => ({ x: i % side, y: Math.floor(i / side), value }));
    const inked = points.filter(({ value }) => value > 0);
    const [xs, ys] = [inked.map(({ x }) => x), inked.map(({ y }) => y)];
    const [left, top] = [Math.min(...xs), Math.min(...ys)];
    const [right, bottom] = [Math.max(...xs), Math.max(...ys)];
    return points
        .filter(({ x, y }) => x >= left && x <= right && y >= top && y <= bottom)
        .map(({ x, y, value }) => ({ x: x - left, y: y - top, value }));
}

function correlation(pairs) {
    let [sumA, sumB, sumAA, sumBB, sumAB] = [0, 0, 0, 0, 0];
    for (const [a, b] of pairs) {
        sumA += a;
        sumB += b;
        sumAA += a * a;
        sumBB += b * b;
        sumAB += a * b;
    }
    const count = pairs.length;
    const spread = Math.sqrt((count * sumAA - sumA ** 2) * (count * sumBB - sumB ** 2));
    return spread > 0 ? (count * sumAB - sumA * sumB) / spread : 0;
}

/** Searches an RGBA image for the letter, in any colour. Returns the best correlation, up to 1. */
async function likeness(page, { width, height, pixels }, letter, size) {
    const points = inkedPoints(await page.evaluate(drawLetter, [letter, size]));
    const corner = points.at(-1);
    let best = 0;
    for (let top = 0; top + corner.y < height; top++) {
        for (let left = 0; left + corner.x < width; left++) {
            const green = ({ x, y }) => pixels[4 * ((top + y) * width + left + x) + 1];
            const pairs = points.map((point) => [point.value, green(point)]);
            best = Math.max(best, Math.abs(correlation(pairs)));
        }
    }
    return best;
}

module.exports = { likeness };
