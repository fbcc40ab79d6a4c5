// Runs browser tests, a few at a time. They share a browser, and each has its own pages, storage, folder and server.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

import { launch } from "./browser.mjs";
import { Session } from "./session.mjs";

/** @typedef {import("playwright-core").BrowserContextOptions & {launch?: typeof launch}} Options */

/** A test waits for much of its time. */
const AT_ONCE = Number(process.env.AT_ONCE ?? 2);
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
  const [waiting, outcomes] = [[], []];
  for (const file of files) {
    await import(file);
    const wanted = declared.splice(0).filter(({ claim }) => claim.includes(words));
    waiting.push(...wanted.map((one) => ({ ...one, name: `${basename(file, ".mjs")}: ${one.claim}` })));
  }
  const work = async () => {
    for (let next; (next = waiting.shift()); ) {
      const { launch, ...context } = next.options;
      if (!browsers.has(launch)) browsers.set(launch, launch());
      const session = await Session.open(await (await browsers.get(launch)).newContext(context), root);
      outcomes.push(await runTest(next.name, next.steps, session));
    }
  };
  try {
    await Promise.all(Array.from({ length: AT_ONCE }, work));
  } finally {
    for (const browser of browsers.values()) await (await browser).close();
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
