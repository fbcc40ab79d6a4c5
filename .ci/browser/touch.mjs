// The whole page on a phone, by touch alone.

/* global view */

import assert from "node:assert/strict";

import { LEVEL, exposeView, numberIn, pixelOf, readOut, sampleAt } from "../lib/canvas.mjs";
import { PHONE, pinch, swipe } from "../lib/fingers.mjs";
import { FIRST, frames, labelAt, serveGalaxy, withoutBakes } from "../lib/galaxy.mjs";
import { baked, change, editFile, lineIn, saveFile, withoutPreviews } from "../lib/editor.mjs";
import { api } from "../lib/requests.mjs";
import { test } from "../lib/runner.mjs";

const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

async function moveOverLand(session) {
  const { page, start, world, settled, screenshot } = session;
  const middle = [195, 370];
  /** The land under a short level line in the middle of the screen: its length, its bearing, and where it starts. */
  const ruler = async () => {
    await frames(page);
    const ends = await page.evaluate(([x, y]) => [-20, 20].map((step) => view.placeAt([x + step, y])), middle);
    const bearing = Math.atan2(ends[1][1] - ends[0][1], ends[1][0] - ends[0][0]);
    return { metres: apart(...ends), bearing, at: ends[0] };
  };
  await start([world(LEVEL)]);
  await settled();
  await exposeView(page);
  assert.match(await page.textContent("#prompt"), /Two fingers/);
  await page.touchscreen.tap(...middle);
  const { Cell, Height } = await readOut(session);
  assert(Math.abs(numberIn(Height) - sampleAt(session, `${world(LEVEL)}/height.tif`, Cell)) <= 0.5);
  assert(await page.isVisible("#readout"));
  await screenshot("touch-tapped");

  const first = await ruler();
  await swipe(session, [middle, [345, 370]]);
  const turned = await ruler();
  assert(Math.abs(turned.bearing - first.bearing) > 0.4, "one finger did not turn the land");
  await pinch(session, middle, 100, 200);
  const near = await ruler();
  assert(Math.abs(turned.metres / near.metres - 2) < 0.5, `${turned.metres} m became ${near.metres} m`);
  await swipe(session, ...[120, 220].map((x) => [x, x + 80].map((x) => [x, 370])));
  assert(apart((await ruler()).at, near.at) > near.metres, "two fingers did not move the land");
  assert.deepEqual(await page.evaluate(() => [visualViewport.scale, scrollX, scrollY]), [1, 0, 0]);
}

async function drawOnLand(session) {
  const { page, screenshot } = session;
  await editFile(session);
  await baked(session);
  await withoutPreviews(page);
  await exposeView(page);
  const places = [
    [700, 2400],
    [2000, 2600],
    [3300, 2000],
    [3300, 3300],
  ];
  await page.tap("#palette [value=road]");
  for (const place of places) await page.touchscreen.tap(...(await pixelOf(page, place)));
  // A pinch in the middle of a drawing adds no point.
  await pinch(session, await pixelOf(page, [2000, 1500]), 100, 110);
  await change(page, () => page.getByRole("button", { name: "Done" }).tap());
  await page.touchscreen.tap(...(await pixelOf(page, places[3])));
  await change(page, () => page.getByRole("button", { name: "Remove point" }).tap());
  const [x, y] = await pixelOf(page, places[2]);
  await change(page, () => swipe(session, [8, -25].map((down) => [x + 8, y + down])));
  const points = lineIn(await saveFile(session));
  await screenshot("touch-drawn");
  assert.equal(points.length, 3);
  assert([0, 1].every((index) => apart(points[index], places[index]) < 60), `${points} is not at ${places}`);
  assert(points[2][1] > places[2][1] + 200, "the handle was not dragged north");
}

async function moveAPlanet(session) {
  const { page } = session;
  await withoutBakes(page);
  await page.goto(await serveGalaxy(session));
  await page.getByRole("button", { name: FIRST.name }).tap();
  await page.tap("#move-planet");
  await page.tap("#close-card");
  const spread = async () => apart(await labelAt(page, FIRST.name), await labelAt(page, "Galuros"));
  const before = await spread();
  await pinch(session, [195, 200], 150, 100);
  assert((await spread()) < 0.8 * before, "the pinch did not zoom out");

  // A finger is wider than a far planet. This one lands beside it.
  const [x, y] = await labelAt(page, FIRST.name);
  await page.touchscreen.tap(x - 12, y - 18);
  assert.equal(await page.locator("#name:visible").inputValue(), FIRST.name);
  await page.tap("#move-planet");
  await frames(page);
  await page.touchscreen.tap(300, 250);
  await page.tap("#save-planet");
  await session.said(`Saved ${FIRST.name}`);
  const { at } = await api(session, "GET", `planets/${FIRST.id}`);
  assert(Math.hypot(at[0] - FIRST.at[0], at[2] - FIRST.at[2]) > 5, `it is at ${at}`);
}

test("a tap reads the land, one finger turns it, and two zoom and move it", moveOverLand, PHONE);
test("a road is drawn by taps, reshaped by a finger, and saved", drawOnLand, PHONE);
test("a planet is chosen by a tap beside it, and moved by another", moveAPlanet, PHONE);
