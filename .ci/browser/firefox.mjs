// The three tabs in Firefox. These pages are Puppeteer's.

import assert from "node:assert/strict";

import { LEVEL, numberIn, readOut, sampleAt } from "../lib/canvas.mjs";
import { launchFirefox } from "../lib/firefox.mjs";
import { FIRST, serveGalaxy } from "../lib/galaxy.mjs";
import { baked, editFile, lineIn, saveFile } from "../lib/editor.mjs";
import { api } from "../lib/requests.mjs";
import { test } from "../lib/runner.mjs";

async function viewWorld(session) {
  const { page, start, world, look, drag } = session;
  await start([world(LEVEL)]);
  const [red, green] = await look("firefox-world");
  assert(green > red, "the land is not green");
  await drag([400, 250], [90, 20]);
  await page.mouse.wheel({ deltaY: -100 });
  await look("firefox-turned");
  await page.mouse.move(400, 240);
  const { Cell, Height } = await readOut(session);
  assert(Math.abs(numberIn(Height) - sampleAt(session, `${world(LEVEL)}/height.tif`, Cell)) <= 0.5);
  await page.select("#layer", "height");
  await look("firefox-height");
}

async function drawRidge(session) {
  const { page, look } = session;
  await editFile(session);
  await baked(session);
  await look("firefox-editor", [520, 200]);
  await page.click("#palette [value=ridge]");
  await page.mouse.click(500, 250);
  await page.mouse.click(640, 250, { count: 2 });
  await page.waitForSelector("#undo:enabled");
  const [west, east, ...more] = lineIn(await saveFile(session));
  assert(east[0] > west[0] + 500 && more.length === 0, `the ridge runs through ${[west, east, ...more].join(" ")}`);
  await baked(session);
  await look("firefox-ridge", [520, 200]);
}

async function renamePlanet(session) {
  const { page, look } = session;
  await page.goto(await serveGalaxy(session));
  await page.waitForSelector("#planets button");
  await page.type("#search", "aninara\n");
  await page.waitForSelector("#card", { visible: true });
  await page.click("#name", { count: 3 });
  await page.type("#name", "Éden\n");
  await page.waitForSelector("#planets ::-p-text(Aninara)", { hidden: true });
  assert.equal((await api(session, "GET", `planets/${FIRST.id}`)).name, "Éden");
  await look("firefox-planet", [500, 190]);
}

// They are one test, as of two windows only the front one shows its canvas.
async function useEachTab(session) {
  for (const steps of [viewWorld, drawRidge, renamePlanet]) {
    await steps(session);
    await session.page.goto("about:blank");
    await session.kill();
  }
}

test("a world is turned and read out, a ridge drawn and saved, and a planet renamed", useEachTab, {
  launch: launchFirefox,
});
