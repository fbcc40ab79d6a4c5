// The page as it runs on a hardware GPU: antialiased, with mipmaps, finer meshes and wider bakes. The browser still
// draws in software, and only gives another name for its renderer.

import assert from "node:assert/strict";

import { LEVEL } from "../lib/canvas.mjs";
import { FIRST, serveGalaxy, shrinkBakes } from "../lib/galaxy.mjs";
import { test } from "../lib/runner.mjs";

const SMALL = { viewport: { width: 640, height: 400 } };
const RENDERER = "ANGLE (NVIDIA, NVIDIA GeForce RTX 3060 Direct3D11 vs_5_0 ps_5_0, D3D11)";

function poseAsHardware(page) {
  return page.addInitScript((renderer) => {
    const UNMASKED_RENDERER_WEBGL = 0x9246;
    const { prototype } = WebGL2RenderingContext;
    const { getParameter, generateMipmap } = prototype;
    prototype.getParameter = function (name) {
      return name === UNMASKED_RENDERER_WEBGL ? renderer : getParameter.call(this, name);
    };
    prototype.generateMipmap = function (target) {
      window.madeMipmaps = true;
      generateMipmap.call(this, target);
    };
  }, RENDERER);
}

const pathTaken = (page) =>
  page.evaluate(async () => {
    const { gl, inSoftware } = await import("./core/stage.js");
    return { inSoftware, antialiased: gl.getParameter(gl.SAMPLES) > 1, mipmaps: Boolean(window.madeMipmaps) };
  });

async function drawLand(session) {
  const { page, start, world, pixels, look } = session;
  const land = [220, 150, 200, 100];
  await start([world(LEVEL)]);
  const plain = await pixels("software-land", land);
  assert.deepEqual(await pathTaken(page), { inSoftware: true, antialiased: false, mipmaps: false });
  await poseAsHardware(page);
  await page.reload();
  const fine = await pixels("hardware-land", land);
  assert.deepEqual(await pathTaken(page), { inSoftware: false, antialiased: true, mipmaps: true });
  const apart = fine.reduce((sum, value, at) => sum + Math.abs(value - plain[at]), 0) / fine.length;
  assert(new Set(fine).size > 40 && apart > 0 && apart < 6, `the two pictures are ${apart} levels apart`);

  // Heights are floats, of which not every GPU can make mipmaps.
  await page.selectOption("#layer", "height");
  await look("hardware-height", land.slice(0, 2));
}

async function drawPlanet(session) {
  const { page, look } = session;
  await poseAsHardware(page);
  const widths = await shrinkBakes(page);
  await page.goto(await serveGalaxy(session));
  await page.getByRole("button", { name: FIRST.name }).click();
  await look("hardware-planet", [420, 150]);
  assert.deepEqual(widths, new Set([256, 2048]));
  assert.deepEqual(await pathTaken(page), { inSoftware: false, antialiased: true, mipmaps: true });
}

test("on a hardware GPU the land is filtered, and is the land that software draws", drawLand, SMALL);
test("on a hardware GPU a planet is baked at full width, and drawn", drawPlanet, SMALL);
