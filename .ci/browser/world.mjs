// A baked world on the canvas.

/* global view */

import assert from "node:assert/strict";

import { ISLAND, LEVEL, exposeView, numberIn, readOut, sampleAt } from "../lib/canvas.mjs";
import { test } from "../lib/runner.mjs";

const SMALL = { viewport: { width: 480, height: 320 } };

async function readAndTurn(session) {
  const { page, start, world, look, drag, tolerate } = session;
  tolerate(/ERR_CONNECTION_RESET/);
  await page.route("**/tiles/map/**", (route) => route.abort("connectionreset"), { times: 1 });
  await start([world(ISLAND)]);
  const [red, green] = await look("world");
  assert(green > red, "the island is not green");
  assert.equal(await page.textContent("#toast"), "", "one dropped request was news");

  assert.match(await page.textContent("#prompt"), /Drag to turn.*arrows/);
  await page.mouse.move(440, 260);
  const first = await readOut(session);
  await page.keyboard.press("ArrowLeft");
  const { Cell, Height } = await readOut(session);
  assert.notEqual(Cell, first.Cell, "a key did nothing before a click, or the read-out stayed behind");
  const truth = sampleAt(session, `${world(ISLAND)}/height.tif`, Cell);
  assert(Math.abs(numberIn(Height) - truth) <= 0.5, `${Height} is shown where GDAL reads ${truth}`);
  await drag([400, 250], [90, 40]);
  await look("turned");
  for (const mode of ["Contours", "Wireframe", "Normals"]) {
    await page.getByText(mode, { exact: true }).click();
    const colour = await look(mode.toLowerCase());
    assert(mode !== "Normals" || colour[2] > 200, "the normals do not point up");
  }
}

async function showLegends(session) {
  const { page, start, world, settled } = session;
  const layers = "map,height,height16,normal,land,water,flow,splat,biome,wind,rain,temperature,soil,mask-rubble";
  await start([world(`level --size 32 --set world.grid=128 --set coast.outline=ising --layers ${layers}`)]);
  await settled();
  const legends = {};
  for (const layer of layers.split(",").slice(1)) {
    await page.selectOption("#layer", layer);
    await settled();
    legends[layer] = await page.textContent("#key");
  }
  assert.deepEqual(Object.keys(legends).filter((layer) => !legends[layer]), []);
  assert(new Set(Object.values(legends)).size >= 12, JSON.stringify(legends));
  assert.match(legends.height, /sea level/);
  assert.match(legends.biome, /temperate forest/);
}

async function zoomIn(session) {
  const { page, start, world, settled, landkiln, look, drag } = session;
  await start([world(LEVEL)]);
  await settled();
  await exposeView(page);
  // From straight above, no coarser windows are needed round it.
  await drag([240, 60], [0, 180]);
  await page.mouse.move(240, 160);
  await page.mouse.wheel(0, -2200);
  await page.getByText("Close-up with cells of 0.98 m").waitFor();
  await look("close-up", [190, 110]);
  const trees = await page.evaluate(() => view.scene.closeUps.things.plots.flat().reduce((sum, { count }) => sum + count, 0));
  assert(trees > 1000, `it has ${trees} trees`);
  const { "Close-up cell": cell, Height } = await readOut(session);

  await page.click("#more");
  await page.getByRole("button", { name: "Bake this view" }).click();
  const command = await page.textContent("#command code");
  assert.match(command, /^landkiln generate .* --size 4096 --window \d+,\d+,768,768 /);
  landkiln(command.replace("landkiln", "").replace(/--layers \S+/, "--layers height"));
  const truth = sampleAt(session, `${command.split(" ").at(-1)}/height.tif`, cell);
  assert(Math.abs(numberIn(Height) - truth) <= 0.05, `${Height} is shown where the command writes ${truth}`);
}

async function showGlobe({ page, start, world, look }) {
  await start([world("planet-desert --size 128 --layers height,map,globe")]);
  await look("planet", [190, 110]);
  await page.selectOption("#layer", "globe");
  await page.getByText("globe.png").waitFor();
  const [red, , blue] = await look("globe", [190, 110]);
  assert(red > blue + 20, "the picture is not of a desert");
}

test("a world outlasts a dropped tile, turns by keys at once, reads out what GDAL reads, and has four modes", readAndTurn);
test("every layer has a legend, and that of heights marks the sea", showLegends, SMALL);
test("zooming in bakes cells of 1 m with trees, and Bake this view writes the same samples", zoomIn, SMALL);
test("a planet's globe picture can be seen", showGlobe, SMALL);
