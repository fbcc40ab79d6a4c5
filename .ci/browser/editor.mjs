// The editor with its previews: a level from nothing, one bake after another, and planets.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { exposeView, numberIn, pixelOf, readOut, sampleAt } from "../lib/canvas.mjs";
import { baked, boxOf, change, download, editFile, pick, rowOf, setKey } from "../lib/editor.mjs";
import { shrinkPreviews, withoutPreviews } from "../lib/editor.mjs";
import { FIRST, openFirst, saveCard, serveGalaxy } from "../lib/galaxy.mjs";
import { api, hold } from "../lib/requests.mjs";
import { test } from "../lib/runner.mjs";

/** The level of the tutorial, without its names. */
const EXAMPLE = [
  { kind: "ridge", points: [[300, 3400], [2000, 3600], [3700, 3300]], height_m: 900, width_m: 1600 },
  { kind: "lake", at: [2000, 2000], radius_m: 400, level_m: 150 },
  { kind: "pad", at: [3100, 900], radius_m: 150, blend_m: 80 },
  { kind: "town", at: [3100, 900] },
  { kind: "road", points: [[200, 300], [3100, 900]], width_m: 6, max_grade: 0.12 },
];
/** How far a click may land from its place: about three pixels. */
const AIM_M = 60;

/** Clicks a key's two buttons until it has a value. */
async function stepTo(page, key, wanted) {
  for (let value; (value = Number(await boxOf(page, key).inputValue())) !== wanted; )
    await change(page, () => rowOf(page, key).getByLabel(value < wanted ? /^More/ : /^Less/).click());
}

test("the tutorial's level is made with the mouse alone, and what is saved bakes to what was seen", async (session) => {
  const { page, cwd, serve, landkiln, pixels } = session;
  // Only the grid is set beforehand, for speed.
  const url = await serve();
  const small = { base: { builtin: "level" }, set: { size: "128", "world.grid": 128 } };
  await api(session, "PUT", "drafts", { draft: small, revision: 0 });
  await api(session, "PUT", "drafts", { draft: { ...small, base: { builtin: "island" } }, revision: 0 });
  await withoutPreviews(page);
  await page.goto(url);
  await pick(page, "Level");
  await stepTo(page, "seed", 2);
  await page.unroute("**/api/preview");
  await stepTo(page, "seed", 3);
  await baked(session);
  await exposeView(page);

  await withoutPreviews(page);
  for (const { kind, at, points = [at], ...numbers } of EXAMPLE) {
    await page.locator("#palette").getByRole("button", { name: kind }).click();
    await change(page, async () => {
      for (const place of points) await page.mouse.click(...(await pixelOf(page, place)));
      if (!at) await page.getByRole("button", { name: "Done" }).click();
    });
    for (const [key, value] of Object.entries(numbers)) await stepTo(page, `${kind}.${key}`, value);
  }
  await page.unroute("**/api/preview");
  await page.getByRole("button", { name: "Materials" }).click();
  await change(page, () => page.getByLabel("Add a material").selectOption("Rock on cliffs"));
  await baked(session);

  const { name, text } = await download(session, page.getByRole("button", { name: "Save recipe" }));
  assert(text.startsWith('extends = "level"\nseed = 3\n') && text.split("\n").length < 50, text);
  landkiln(`generate ${name} --layers height,water -o saved`);
  const { stage, mask, material } = JSON.parse(readFileSync(join(cwd, "saved/world.json"))).recipe;
  for (const [index, { at, points = [at], ...keys }] of EXAMPLE.entries()) {
    const { at: place, points: line = [place], ...saved } = stage[index];
    assert.deepEqual({ ...saved, ...keys }, saved);
    assert(line.flat().every((metres, at) => Math.abs(metres - points.flat()[at]) < AIM_M), `${line} is not ${points}`);
  }
  assert.deepEqual(mask.find(({ name }) => name === material[0].mask).slope_deg, [42, 90]);
  assert.equal(material[0].colour, "#8a8580");
  for (const [place, least, most] of [[[2000, 3500], 600, 1000], [[2000, 2000], 100, 150], [[900, 1200], 50, 400]]) {
    await page.mouse.move(...(await pixelOf(page, place)));
    const { Cell, Height } = await readOut(session);
    const height = sampleAt(session, "saved/height.tif", Cell);
    assert(Math.abs(numberIn(Height) - height) <= 0.05 && height > least && height < most, `${Height}, ${height} m`);
  }

  const [x, y] = await pixelOf(page, [2000, 3200]);
  const pinkness = async (name) => {
    const bytes = await pixels(name, [x - 40, y - 5, 80, 10]);
    return bytes.reduce((sum, value, at) => sum + value * [1, -2, 1, 0][at % 4], 0) / (bytes.length / 4);
  };
  assert((await pinkness("level")) < 10);
  await page.getByLabel("Show cliff on the land").click();
  assert((await pinkness("level-mask")) > 60, "the mask is not on the range");
  assert.match(await page.textContent("#legend"), /mask cliff/);
});

test("the old picture outlasts an edit and Cancel, Bake again renews it, and a stage that fails is marked", async (session) => {
  const { page, pixels, tolerate } = session;
  const land = [480, 200, 100, 60];
  await editFile(session);
  await baked(session);
  await page.mouse.move(540, 200);
  const [before, low] = [await pixels("before-edit", land), await readOut(session)];
  const preview = await hold(page, "preview", () => setKey(page, "stream_power.peak_m", "1000"));
  assert.deepEqual(await pixels("during-edit", land), before);
  await page.click("#cancel");
  await preview.fulfill({ json: null });
  assert.equal(await page.textContent("#status"), "Stopped");
  await page.getByRole("button", { name: "Bake again" }).press("Enter");
  await page.mouse.move(540, 200);
  await baked(session);
  assert.match(await page.getAttribute("#status", "title"), /From the cache: .*outline/);
  assert.notDeepEqual(await pixels("after-edit", land), before);
  assert(numberIn((await readOut(session)).Height) > numberIn(low.Height) + 20, "the read-out is of the old world");

  // What cannot be baked is kept, and marked.
  tolerate(/status of 400.*preview/);
  await withoutPreviews(page);
  for (const x of [520, 540]) {
    await page.click("#palette [value=lake]");
    await change(page, () => page.mouse.click(x, 230));
  }
  await page.unroute("**/api/preview");
  await change(page, () => page.getByLabel("Move lake-2 up").click());
  await page.locator('[data-entry="stage:lake"] > .fault').getByText("It touches the lake “lake-2”").waitFor();
});

test("a planet's edit keeps a later name and place, its colour and its saved values, until it is removed", async (session) => {
  const { page } = session;
  const OCEAN = "planet.ocean";
  const stored = () => api(session, "GET", `planets/${FIRST.id}`);
  const savePlanet = async () => {
    await baked(session);
    await page.getByRole("button", { name: "Save planet" }).click();
    await page.waitForSelector("#card");
    return (await api(session, "POST", "drafts/open", { planet: FIRST.id })).values[OCEAN];
  };
  await serveGalaxy(session);
  await shrinkPreviews(page, 32);
  await openFirst(session);
  await page.fill("#name", "Edited");
  await page.click("#edit-planet");
  await page.locator("#recipe-name").getByText("Edited").waitFor();
  await change(page, () => rowOf(page, "planet.variant").getByRole("combobox").selectOption("earthlike"));
  await setKey(page, OCEAN, "0.9");

  await page.click("#tab-galaxy");
  await page.fill("#name", "Last");
  await page.click("#move-planet");
  await page.fill("#z", "-12");
  await saveCard(page);
  await page.click("#tab-editor");
  await page.selectOption("#layer", "height");
  assert.equal(await savePlanet(), 0.9);
  const { name, at, tint } = await stored();
  assert.deepEqual([name, at], ["Last", [...FIRST.at.slice(0, 2), -12]]);
  assert(tint[2] > tint[0] + 25, `an ocean world has the colour ${tint}`);

  await page.click("#tab-editor");
  await setKey(page, OCEAN, "0.3");
  await change(page, () => rowOf(page, OCEAN).getByLabel("Back to 0.9").click());
  assert.deepEqual([await boxOf(page, OCEAN).inputValue(), await savePlanet()], ["0.9", 0.9]);

  await page.click("#tab-editor");
  await withoutPreviews(page);
  await pick(page, "Planet ice");
  assert.equal(await page.textContent("#to-galaxy"), "Add to galaxy");
  await page.click("#undo");
  await page.getByRole("button", { name: "Save planet" }).waitFor();
  await page.click("#tab-galaxy");
  page.once("dialog", (dialog) => dialog.accept());
  await page.click("#remove-planet");
  await page.getByText("4 planets").waitFor();
  await page.click("#tab-editor");
  await session.said("Last is no longer in the galaxy");
  await page.locator("#recipe-name").getByText("Island").waitFor();
  assert(await page.isHidden("#to-galaxy"));
});
