// What one browser test works with: a page, a folder, the command, and a viewer. Its functions need no `this`.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";

import { gatherErrors } from "./browser.mjs";

const ROOT = join(import.meta.dirname, "../..");
const LANDKILN = resolve(process.env.LANDKILN ?? join(ROOT, "target/release/landkiln"));
const PATIENCE_MS = Number(process.env.PATIENCE_S ?? 120) * 1000;
/** The side of the square that `look` checks, in pixels. */
const SAMPLE = 100;

/** @type {(line: string | string[]) => string[]} */
const wordsOf = (line) => (Array.isArray(line) ? line : line.split(" ").filter(Boolean));

export class Session {
  /** @type {import("playwright-core").Page} */
  page;
  /** The address of the running viewer. */
  url = "";
  #errors = [];
  #tolerated = [];
  #root;
  #viewer;
  #lastLook;

  /** @param {import("playwright-core").BrowserContext} context @param {string} root A folder that all tests share. */
  static async open(context, root) {
    const session = new Session();
    Object.assign(session, { context, cwd: mkdtempSync(join(root, "test-")) });
    session.#root = root;
    context.setDefaultTimeout(PATIENCE_MS);
    context.on("page", (page) => gatherErrors(page, session.#errors));
    if (process.env.PAGE_FROM_DISK) await context.route(({ pathname }) => !pathname.startsWith("/api/"), fromDisk);
    session.page = await context.newPage();
    return session;
  }

  /** Runs a program in the test's folder, and gives what it printed. */
  run = (program, line) => execFileSync(program, wordsOf(line), { cwd: this.cwd, encoding: "utf8" });

  landkiln = (line) => this.run(LANDKILN, [...wordsOf(line), "--quiet"]);

  /** The folder of `landkiln generate` with these arguments. It is baked once for all tests, so leave it as it is. */
  world = (line) => {
    const folder = join(this.#root, line.replace(/\W+/g, "-"), "world");
    if (!existsSync(folder)) this.landkiln([...wordsOf(`generate ${line} -o`), folder]);
    return folder;
  };

  /** Starts `landkiln view` with these arguments, and leaves the page where it is. */
  serve = async (line = "", env = {}) => {
    const options = { cwd: this.cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "inherit"] };
    this.#viewer = spawn(LANDKILN, ["view", ...wordsOf(line), "--quiet"], options);
    const [said] = await Promise.race([once(this.#viewer.stdout, "data"), once(this.#viewer, "exit")]);
    assert(Buffer.isBuffer(said), "the viewer did not start");
    return (this.url = String(said).trim());
  };

  /** Starts the viewer, and opens its page. */
  start = async (line, env) => this.page.goto(await this.serve(line, env));

  /** Ends the viewer at once, as a crash would. */
  kill = async () => {
    if (this.#viewer?.kill("SIGKILL")) await once(this.#viewer, "exit");
  };

  /** Waits until the canvas shows all that it is going to. */
  settled = () => this.page.waitForSelector("#stage[aria-busy=false]");

  /** Waits for the page's passing message to hold a text. It may have had its few seconds by then. */
  said = (text) => this.page.waitForFunction((text) => document.getElementById("toast").textContent.includes(text), text);

  /** Saves target/viewer/NAME.png, and gives its bytes. */
  screenshot = (name) => this.page.screenshot({ path: join(ROOT, `target/viewer/${name}.png`) });

  /** The RGBA bytes of a rectangle of the settled page, which is also saved whole. */
  pixels = async (name, [left, top, width, height]) => {
    await this.settled();
    return this.page.evaluate(
      async ([text, left, top, width, height]) => {
        const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
        const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt());
        context.drawImage(await createImageBitmap(new Blob([bytes])), -left, -top);
        return [...context.getImageData(0, 0, width, height).data];
      },
      [(await this.screenshot(name)).toString("base64"), left, top, width, height],
    );
  };

  /** Checks that a square of the picture has detail and is not what it was at the last look. Gives its mean colour. */
  look = async (name, corner = [400, 200]) => {
    const pixels = await this.pixels(name, [...corner, SAMPLE, SAMPLE]);
    assert(new Set(pixels).size > 40, `${name} is blank`);
    assert(pixels.filter((value, at) => value !== this.#lastLook?.[at]).length > 3000, `${name} changed nothing`);
    this.#lastLook = pixels;
    const total = (part) => pixels.reduce((sum, value, at) => sum + (at % 4 === part ? value : 0), 0);
    return [0, 1, 2].map((part) => total(part) / SAMPLE ** 2);
  };

  /** Drags the mouse from a place, by so many pixels. */
  drag = async ([x, y], [right, down]) => {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + right, y + down);
    await this.page.mouse.up();
  };

  /** Lets the page log errors that match, such as the browser's own line on a refused request. @param {RegExp} pattern */
  tolerate = (pattern) => this.#tolerated.push(pattern);

  complaints = () => [...new Set(this.#errors)].filter((error) => !this.#tolerated.some((pattern) => pattern.test(error)));

  close = async () => {
    await this.context.close();
    await this.kill();
  };
}

/** Answers with the file in assets/viewer, under the policy that the server would send. */
function fromDisk(route) {
  const { pathname } = new URL(route.request().url());
  const path = join(ROOT, "assets/viewer", pathname === "/" ? "index.html" : pathname);
  if (!existsSync(path)) return route.fallback();
  return route.fulfill({ path, headers: { "content-security-policy": "default-src 'self'" } });
}
