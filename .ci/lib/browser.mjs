// What the browser checks share: Debian's Chromium with WebGL2, a server for a folder, and a page's complaints.

import { createReadStream, existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";

import { chromium } from "playwright-core";

/** The npm packages of the checks, for a page that imports one. */
export const NODE_MODULES = join(import.meta.dirname, "../node_modules");

/** The first opens a page in less than half the time, as it makes no window round it. */
const CHROMIUMS = ["/usr/bin/chromium-headless-shell", "/usr/bin/chromium"];

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".png": "image/png",
};

/**
 * Starts Chromium headless, drawing on SwiftShader. It resolves no host name, so a page reaches only 127.0.0.1.
 * @returns {Promise<import("playwright-core").Browser>}
 */
export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? CHROMIUMS.find(existsSync),
    args: [
      "--use-angle=swiftshader",
      "--enable-unsafe-swiftshader",
      // SwiftShader is slow at the rest of the page.
      "--disable-gpu-compositing",
      "--disable-gpu-rasterization",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/**
 * Adds a page's console errors, WebGL warnings and uncaught exceptions to `errors`.
 * @param {import("playwright-core").Page} page
 * @param {string[]} errors
 */
export function gatherErrors(page, errors) {
  page.on("pageerror", (error) => errors.push(String(error.stack ?? error)));
  page.on("console", (message) => {
    if (message.type() === "error" || /GL_INVALID|WebGL: /.test(message.text())) {
      errors.push(`${message.text()} (${message.location().url})`);
    }
  });
}

/**
 * Opens a blank page, and gathers its errors.
 * @param {import("playwright-core").Browser} browser
 * @returns {Promise<{page: import("playwright-core").Page, errors: string[]}>}
 */
export async function openPage(browser, viewport = { width: 960, height: 600 }) {
  const page = await browser.newPage({ viewport });
  const errors = [];
  page.setDefaultTimeout(120_000);
  gatherErrors(page, errors);
  return { page, errors };
}

/**
 * Serves `folder` on a free port of 127.0.0.1, and the npm packages under `/node_modules/`. `url` has no last slash.
 * @param {string} folder
 * @returns {Promise<{url: string, close: () => void}>}
 */
export async function serve(folder) {
  const server = createServer(async (request, response) => {
    const path = normalize(decodeURIComponent(new URL(request.url, "http://127.0.0.1").pathname));
    const file = path.startsWith("/node_modules/")
      ? join(NODE_MODULES, path.slice("/node_modules".length))
      : join(folder, path.endsWith("/") ? `${path}index.html` : path);
    if ((await stat(file).catch(() => null))?.isFile()) {
      response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" });
      createReadStream(file).pipe(response);
    } else {
      response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    }
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}
