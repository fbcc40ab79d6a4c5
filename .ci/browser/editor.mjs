// The editor.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { test } from "../lib/runner.mjs";

test("a slider changes the preview, and the saved recipe bakes with its value", async (session) => {
  const { page, cwd, start, look, drag, landkiln } = session;
  const baked = () => page.waitForSelector("#status[data-state=done]");
  landkiln("galaxy 1");
  await start("galaxy.sqlite");
  await page.locator("#side").evaluate((select) => (select.value = "256"));
  await page.waitForSelector("#planets button");
  await page.click("#new-planet");
  await baked();
  await page.fill("#seed", "5");
  await page.fill("#size", "256");
  await page.press("#size", "Enter");
  await baked();
  await look("planet");

  const slider = page.getByRole("slider", { name: "planet.ocean" });
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.boundingBox();
  await drag([x + 0.6 * width, y + height / 2], [-0.4 * width, 0]);
  await baked();
  await look("drier");
  const ocean = await page.getByRole("spinbutton", { name: "planet.ocean" }).inputValue();
  assert(ocean > 0.1 && ocean < 0.3, `the slider gave ${ocean}`);

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save-recipe")]);
  await download.saveAs(join(cwd, "saved.toml"));
  landkiln("generate saved.toml --layers height -o saved");
  const { recipe, size } = JSON.parse(readFileSync(join(cwd, "saved/world.json")));
  assert.deepEqual([recipe.seed, recipe.planet.ocean, size], [5, Number(ocean), [256, 128]]);
});
