// Starts the installed Chromium and Firefox, headless and with their background networking turned
// off.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const playwright = require("playwright-core");

// Firefox gets a temporary home folder, because it writes files outside its profile, such as
// downloads.
const FIREFOX_HOME = fs.mkdtempSync(path.join(os.tmpdir(), "is31sim-firefox-"));
const FIREFOX_DOWNLOADS = path.join(FIREFOX_HOME, "Downloads");

function findProgram(name) {
    return execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();
}

function launchChromium() {
    return playwright.chromium.launch({
        executablePath: process.env.CHROMIUM ?? findProgram("chromium"),
        chromiumSandbox: process.getuid() !== 0,
        args: [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ],
    });
}

// `playwright.firefox` needs a patched Firefox, so use Playwright's WebDriver BiDi driver, which
// works with an ordinary one. `_bidiFirefox` is not a public API, so check that it still exists
// when ./dev moves to another version of Playwright.
function launchFirefox() {
    fs.mkdirSync(FIREFOX_DOWNLOADS);
    return playwright._bidiFirefox.launch({
        executablePath: process.env.FIREFOX ?? findProgram("firefox-esr"),
        // A release build of Firefox ignores the services.settings.server preference below unless
        // MOZ_REMOTE_SETTINGS_DEVTOOLS is set.
        env: { ...process.env, HOME: FIREFOX_HOME, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
        firefoxUserPrefs: {
            "browser.download.alwaysOpenPanel": false,
            "browser.download.dir": FIREFOX_DOWNLOADS,
            "browser.download.folderList": 2, // 2 means: use browser.download.dir
            // Playwright itself turns off updates, telemetry and safe browsing. These preferences
            // turn off Firefox's other network traffic.
            "browser.region.network.url": "",
            "dom.push.connection.enabled": false,
            "network.captive-portal-service.enabled": false,
            "network.dns.disabled": true,
            "network.proxy.type": 0,
            "network.trr.mode": 5,
            "services.settings.server": "data:,#remote-settings-dummy/v1",
        },
    });
}

const LAUNCHERS = { Chromium: launchChromium, Firefox: launchFirefox };
const running = new Map();

/** Returns a browser, starting it on first use so that a single test starts only one browser. */
function browserNamed(name) {
    if (!running.has(name)) {
        running.set(name, LAUNCHERS[name]());
    }
    return running.get(name);
}

async function closeBrowsers() {
    // Ignore a browser that failed to start, because its tests have already reported that.
    await Promise.allSettled([...running.values()].map(async (browser) => (await browser).close()));
    fs.rmSync(FIREFOX_HOME, { recursive: true, force: true });
}

module.exports = { FIREFOX_DOWNLOADS, browserNamed, closeBrowsers };
