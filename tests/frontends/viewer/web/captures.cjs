// Generates the tests' inputs in several formats. They all hold the same short I2C traffic, which
// sets up a 3733 and lights the LEDs in LIT.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const SAMPLE_RATE = 4_000_000;
const QUARTER_BIT = 10; // samples per quarter of a bit, for a 100 kHz bus

// The LEDs that DRAW lights, with their duties. An LED's PWM register is 16 * (SW - 1) + (CS - 1).
const LIT = { "SW1-CS1": 255, "SW6-CS9": 200, "SW12-CS16": 64 };
const selectPage = (page) => [
    [0xfe, 0xc5],
    [0xfd, page],
];
const SET_UP = [
    ...selectPage(0),
    [0x00, ...Array(24).fill(0xff)],
    ...selectPage(3),
    [0x00, 0x01, 0xff],
];
const DRAW = [...selectPage(1), [0x00, 255], [0x58, 200], [0xbf, 64]];

/** Converts writes to waveform samples, with SCL in bit 0 and SDA in bit 1. */
function sample(writes) {
    const samples = [];
    const hold = (scl, sda, quarters = 1) =>
        samples.push(...Array(quarters * QUARTER_BIT).fill(scl | (sda << 1)));
    for (const bytes of writes) {
        hold(1, 1, 40);
        hold(1, 0, 2);
        hold(0, 0);
        for (const byte of [0x50 << 1, ...bytes]) {
            for (let bit = 8; bit >= 0; bit--) {
                const level = ((byte << 1) >> bit) & 1; // the ninth bit is 0, for the chip's ACK
                hold(0, level);
                hold(1, level, 2);
                hold(0, level);
            }
        }
        hold(0, 0);
        hold(1, 0, 2);
    }
    hold(1, 1, 40);
    return Buffer.from(samples);
}

/** Has sigrok-cli write a .sr capture of the writes, with SCL on channel 0 and SDA on channel 1. */
function writeSigrok(file, writes) {
    fs.writeFileSync(`${file}.raw`, sample(writes));
    const format = `binary:numchannels=2:samplerate=${SAMPLE_RATE}`;
    execFileSync("sigrok-cli", ["-I", format, "-i", `${file}.raw`, "-O", "srzip", "-o", file]);
    return file;
}

function littleEndian(size, value) {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt(value));
    return bytes.subarray(0, size);
}

// Encodes a run of equal samples as a .sal file does. The length minus one is stored as 6 bits and
// then groups of 7 bits, and each byte has a flag that is set if another byte follows.
function encodeRun(length) {
    const groups = [];
    let rest = length - 1;
    for (; rest >= 64; rest >>= 7) {
        groups.unshift((rest & 127) | (groups.length > 0 ? 0x80 : 0));
    }
    return [rest | (groups.length > 0 ? 0x40 : 0), ...groups];
}

// Returns one channel's file for a .sal archive, in format version 2, untrimmed and in one chunk.
function saleaeChannel(levels) {
    const runs = levels
        .join("")
        .match(/0+|1+/g)
        .flatMap((run) => encodeRun(run.length));
    return Buffer.concat([
        Buffer.from("<SALEAE>"),
        littleEndian(4, 2),
        littleEndian(4, 100),
        littleEndian(1, 1),
        Buffer.from(Float64Array.of(SAMPLE_RATE).buffer),
        Buffer.alloc(8 + 8 + 1 + 1),
        littleEndian(8, 1),
        littleEndian(8, 0),
        littleEndian(8, levels.length),
        littleEndian(2, levels[0]),
        littleEndian(8, runs.length),
        Buffer.from(runs),
    ]);
}

function writeSaleae(file, writes) {
    const folder = fs.mkdtempSync(`${file}-`);
    const members = [0, 1].map((channel) => {
        const levels = sample(writes).map((both) => (both >> channel) & 1);
        fs.writeFileSync(path.join(folder, `digital-${channel}.bin`), saleaeChannel(levels));
        return `digital-${channel}.bin`;
    });
    fs.writeFileSync(path.join(folder, "meta.json"), '{"version": 17, "data": {}}');
    members.push("meta.json");
    execFileSync("cmake", ["-E", "tar", "cf", file, "--format=zip", ...members], { cwd: folder });
    return file;
}

/** Returns the same traffic as a trace, followed by `repeats` pairs of whole pictures. */
function traceText(repeats = 0) {
    const lines = [...SET_UP, ...DRAW].map((bytes) => `w${bytes.length}@0x50 ${bytes.join(" ")}\n`);
    const pictures = "w193@0x50 0 0+\nwait 10ms\nw193@0x50 0 9+\nwait 10ms\n".repeat(repeats);
    return `${lines.join("")}${pictures}`;
}

module.exports = { DRAW, LIT, SET_UP, traceText, writeSaleae, writeSigrok };
