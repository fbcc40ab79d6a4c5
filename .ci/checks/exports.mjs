#!/usr/bin/env node
// The Khronos validator reads each GLB, ktx-parse the cube maps, and MapLibre draws the web tiles and finds our heights.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import validator from "gltf-validator";
import { read as readKtx } from "ktx-parse";

import { launch, openPage, serve } from "../lib/browser.mjs";

const work = mkdtempSync(join(tmpdir(), "landkiln-exports-"));
const landkiln = (line) => execFileSync(process.env.LANDKILN, [...line.split(" "), "--quiet"], { cwd: work });
const bytes = (name) => new Uint8Array(readFileSync(join(work, name)));
const json = (name) => JSON.parse(readFileSync(join(work, name), "utf8"));

async function checkMeshes() {
  const files = [];
  // The second has more vertices than 16-bit indices can name, and the third has no texture.
  const lines = ["island --trees gpu", "island --error 0.001 --trees nodes", "bare", "planet"];
  for (const [index, line] of lines.entries()) {
    landkiln(`export ${line} --to gltf -o mesh${index}`);
    const levels = json(`mesh${index}/export.json`).levels ?? [{ file: "terrain.glb" }];
    files.push(...levels.map((level) => `mesh${index}/${level.file}`));
  }
  assert.ok(json("mesh0/export.json").instances > 50);
  landkiln("export island --to unity --texture-size 0");
  files.push("unity/water.glb", "unity/roads.glb");
  for (const file of files) {
    const { issues } = await validator.validateBytes(bytes(file));
    assert.equal(issues.numErrors + issues.numWarnings, 0, `${file}: ${JSON.stringify(issues.messages.slice(0, 5))}`);
  }
  console.log(`the Khronos validator finds no error or warning in ${files.length} files`);
}

function checkCube() {
  landkiln("export planet --to cube");
  for (const name of ["map", "normal"]) {
    const { faceCount, pixelWidth, levels } = readKtx(bytes(`cube/${name}.ktx2`));
    assert.deepEqual([faceCount, pixelWidth], [6, 128]);
    assert.deepEqual(
      levels.map((level) => level.levelData.length),
      [128, 64, 32, 16, 8, 4, 2, 1].map((side) => 6 * 4 * side * side),
    );
  }
  console.log("ktx-parse reads the cube maps");
}

/** Runs in the page. Gives the height that MapLibre finds at each place, and how many colours it drew. */
async function drawMap({ folder, told, places }) {
  const { Map } = await import("/node_modules/maplibre-gl/dist/maplibre-gl.mjs");
  const server = `${location.origin}/${folder}`;
  const source = (type, file, tiles) => ({ type, url: `${server}/${file}`, tiles: [`${server}/${tiles}`] });
  const map = new Map({
    container: document.body.appendChild(Object.assign(document.createElement("div"), { style: "height: 100vh" })),
    center: [(told.bounds[0] + told.bounds[2]) / 2, (told.bounds[1] + told.bounds[3]) / 2],
    zoom: told.maxzoom,
    attributionControl: false,
    canvasContextAttributes: { preserveDrawingBuffer: true },
    style: {
      version: 8,
      sources: {
        heights: source("raster-dem", "tiles.json", told.tiles),
        map: source("raster", "map.json", told.map_tiles),
      },
      layers: [{ id: "map", type: "raster", source: "map" }],
      terrain: { source: "heights" },
    },
  });
  await new Promise((drawn, failed) => {
    map.once("idle", drawn);
    map.once("error", (event) => failed(event.error));
    setTimeout(() => failed(new Error("the map never became idle")), 100_000);
  });
  const copy = new OffscreenCanvas(64, 64).getContext("2d");
  copy.drawImage(map.getCanvas(), 0, 0, 64, 64);
  const colours = new Set(new Uint32Array(copy.getImageData(0, 0, 64, 64).data.buffer)).size;
  return { colours, metres: places.map((place) => map.queryTerrainElevation(place)) };
}

/** GDAL's reading of a world's height at each place, which is given as shares of its sides. */
function heightsAt(world, shares) {
  const { size } = json(`${world}/world.json`);
  const input = shares.map((share) => share.map((part, axis) => Math.floor(part * size[axis])).join(" ")).join("\n");
  const told = execFileSync("gdallocationinfo", ["-valonly", join(work, world, "height.tif")], { input });
  return told.toString().trim().split("\n").map(Number);
}

async function checkTiles(browser, site, world, encoding) {
  const folder = `${world}-${encoding}`;
  landkiln(`export ${world} --to xyz --encoding ${encoding} -o ${folder}`);
  const told = json(`${folder}/export.json`);
  const [west, south, east, north] = world === "planet" ? [-180, -90, 180, 90] : told.bounds;
  const shares = Array.from({ length: 400 }, (_, at) => [at % 20, Math.floor(at / 20)].map((step) => 0.3 + step / 49));
  const places = shares.map(([x, y]) => [west + x * (east - west), north + y * (south - north)]);
  const { page, errors } = await openPage(browser, { width: 512, height: 512 });
  await page.goto(site.url);
  const { colours, metres } = await page.evaluate(drawMap, { folder, told, places });
  await page.close();
  assert.deepEqual(errors, []);
  assert.ok(colours > 500, `${colours} colours`);
  // MapLibre interpolates between pixels in its own way, so this is no test to one step.
  const meanMiss = (found) => found.reduce((sum, height, at) => sum + Math.abs(height - metres[at]), 0) / found.length;
  const [miss, flipped] = [shares, shares.map(([x, y]) => [x, 1 - y])].map((at) => meanMiss(heightsAt(world, at)));
  assert.ok(miss < flipped / 5, `${folder}: off by ${miss} m, and by ${flipped} m upside down`);
  console.log(`MapLibre draws ${folder}: heights differ by ${miss.toFixed(1)} m, or ${flipped.toFixed(0)} m upside down`);
}

const [browser, site] = [await launch(), await serve(work)];
try {
  landkiln("generate --seed 7 --size 320 --set world.grid=128 --layers height,map,water,features -o island");
  landkiln("generate ising-map --size 2 --layers height -o bare");
  landkiln("generate planet --size 512 --layers height,map,normal -o planet");
  await checkMeshes();
  checkCube();
  writeFileSync(join(work, "index.html"), '<!doctype html><body style="margin: 0">');
  await checkTiles(browser, site, "island", "terrain-rgb");
  await checkTiles(browser, site, "planet", "terrarium");
} finally {
  await browser.close();
  site.close();
  rmSync(work, { recursive: true });
}
