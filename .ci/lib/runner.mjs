// Runs browser tests one after another. They share a browser, and each has its own pages, storage, folder and server.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

import { launch } from "./browser.mjs";
import { Session } from "./session.mjs";

/** @typedef {import("playwright-core").BrowserContextOptions & {launch?: typeof launch}} Options */

const DEFAULTS = { launch, viewport: { width: 800, height: 480 }, reducedMotion: "reduce" };

/** What the file being imported has declared. */
const declared = [];

/**
 * Declares a test. It also fails if a page logs an error that it did not `tolerate`.
 * @param {string} claim
 * @param {(session: Session) => Promise<void>} steps
 * @param {Options} [options] Playwright's options for a context, and how to launch another browser.
 */
export function test(claim, steps, options) {
  declared.push({ claim, steps, options: { ...DEFAULTS, ...options } });
}

/**
 * Runs the tests of `files` whose claim holds `words`, and says whether there were some and all passed.
 * @param {string[]} files
 * @param {string} words
 */
export async function runTests(files, words) {
  const root = mkdtempSync(join(tmpdir(), "landkiln-viewer-"));
  const browsers = new Map();
  const outcomes = [];
  try {
    for (const file of files) {
      await import(file);
      for (const { claim, steps, options } of declared.splice(0).filter(({ claim }) => claim.includes(words))) {
        const { launch, ...context } = options;
        if (!browsers.has(launch)) browsers.set(launch, await launch());
        const session = await Session.open(await browsers.get(launch).newContext(context), root);
        outcomes.push(await runTest(`${basename(file, ".mjs")}: ${claim}`, steps, session));
      }
    }
  } finally {
    for (const browser of browsers.values()) await browser.close();
    rmSync(root, { recursive: true });
  }
  if (outcomes.length === 0) console.log("No test has such a name.");
  return outcomes.length > 0 && outcomes.every(Boolean);
}

async function runTest(name, steps, session) {
  const began = performance.now();
  const faults = [];
  await steps(session).catch((error) => faults.push(error.stack ?? error));
  faults.push(...session.complaints());
  if (faults.length > 0) {
    const picture = `failed-${name.replace(/\W+/g, "-").slice(0, 60)}`;
    await session.screenshot(picture).then(
      () => faults.push(`See target/viewer/${picture}.png`),
      () => faults.push("The page gave no screenshot."),
    );
  }
  await session.close();
  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  console.log([`${faults.length > 0 ? "FAILED" : "ok"} ${name} (${seconds} s)`, ...faults].join("\n    "));
  return faults.length === 0;
}
