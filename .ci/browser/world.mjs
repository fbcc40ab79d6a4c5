// A baked world on the canvas.

import assert from "node:assert/strict";

import { test } from "../lib/runner.mjs";

const ISLAND = "--seed 7 --size 400 --set world.grid=128";

test("a world is drawn in every mode, and reads out what GDAL reads", async (session) => {
  const { page, world, start, look, drag, run } = session;
  await start([world(ISLAND)]);
  const [red, green] = await look("world");
  assert(green > red, "the island is not green");
  await drag([400, 250], [90, 40]);
  await page.mouse.wheel(0, -250);
  await look("turned");

  await page.mouse.move(400, 240);
  const value = (name) => page.locator(`#readout dt:text-is("${name}") + dd`).textContent();
  await page.waitForSelector("#readout");
  await page.waitForLoadState("networkidle");
  const [cell, height] = await Promise.all([value("Cell"), value("Height")]);
  const truth = run("gdallocationinfo", ["-valonly", `${world(ISLAND)}/height.tif`, ...cell.split(", ")]);
  assert(Math.abs(parseFloat(height.replace(",", "")) - truth) <= 0.5, `${height} is shown where GDAL reads ${truth}`);

  for (const mode of ["Contours", "Wireframe", "Normals"]) {
    await page.getByText(mode, { exact: true }).click();
    const colour = await look(mode.toLowerCase());
    assert(mode !== "Normals" || colour[2] > 200, "the normals do not point up");
  }
  await page.getByText("Shaded").click();
  await page.selectOption("#layer", "biome");
  await look("biome");
  assert.match(await page.textContent("#legend"), /temperate forest/);
});
