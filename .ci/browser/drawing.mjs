// Figures on the land, apart from the editor that links them to a recipe.

/* global view, told */

import assert from "node:assert/strict";

import { LEVEL, exposeView } from "../lib/canvas.mjs";
import { test } from "../lib/runner.mjs";

const SMALL = { viewport: { width: 640, height: 440 } };

/** Opens a world with a listener that keeps and selects what is drawn, as an editor would. */
async function open(session) {
  const { page, start, world, settled } = session;
  await start([world(LEVEL)]);
  await settled();
  await exposeView(page);
  await page.evaluate(() => {
    const { overlay } = view;
    window.told = { figures: {}, events: [] };
    const keep = (event, figure) => {
      told.events.push(event);
      told.figures[figure.id] = figure;
      overlay.show(Object.values(told.figures));
      overlay.select(figure.id);
    };
    overlay.listener = {
      create: (figure) => keep("create", { ...figure, id: figure.kind, label: `<b>${figure.kind}` }),
      change: (figure) => keep("change", figure),
      select: (id) => told.events.push(`select ${id}`),
      stop: () => told.events.push("stop"),
    };
  });
  return {
    tool: (tool) => page.evaluate((tool) => view.overlay.draw(tool), tool),
    figure: (id) => page.evaluate((id) => told.figures[id], id),
    events: () => page.evaluate(() => told.events.splice(0)),
    placeAt: (at) => page.evaluate((at) => view.placeAt(at).slice(0, 2), at),
    handle: (role, index = 0) =>
      page.$$eval(
        `.handle[data-role=${role}]`,
        (all, index) => [all[index].cx, all[index].cy].map((at) => at.baseVal.value),
        index,
      ),
  };
}

const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

test(
  "a line is drawn where it is clicked, and reshaped by its handles",
  async (session) => {
    const { page, drag, screenshot } = session;
    const { tool, figure, events, placeAt, handle } = await open(session);
    const clicks = [
      [220, 250],
      [330, 270],
      [420, 220],
    ];
    await tool({ form: "line", kind: "ridge", widthM: 400 });
    for (const at of clicks.slice(0, 2)) await page.mouse.click(...at);
    await page.mouse.dblclick(...clicks[2]);
    assert.deepEqual(await events(), ["create", "stop"]);
    const places = await Promise.all(clicks.map(placeAt));
    assert.deepEqual((await figure("ridge")).points, places);
    assert(places[2][0] > places[0][0] && places[2][1] > places[1][1], "east is not right, or north not away");
    for (const [index, at] of clicks.entries()) assert(apart(await handle("point", index), at) < 1.5);
    assert.equal(await page.textContent("#figures text"), "<b>ridge, 400 m wide");
    await screenshot("drawn-line");

    await drag(clicks[0], [10, -30]);
    assert(apart((await figure("ridge")).points[0], await placeAt([230, 220])) < 25);
    await drag(await handle("add", 1), [15, 25]);
    assert.equal((await figure("ridge")).points.length, 4);
    await page.mouse.click(...(await handle("point", 2)));
    await page.getByRole("button", { name: "Remove point" }).click();
    assert.deepEqual((await figure("ridge")).points.slice(1), places.slice(1));
    await drag(await handle("size"), [0, -20]);
    assert((await figure("ridge")).widthM > 500);
    assert.deepEqual(await events(), ["change", "change", "change", "change"]);

    await page.mouse.move(...clicks[1]);
    await page.mouse.down();
    await page.mouse.move(300, 300);
    await page.keyboard.press("Escape");
    await page.mouse.up();
    await page.keyboard.press("Escape");
    await page.mouse.click(...clicks[1]);
    assert.deepEqual(await events(), ["select null", "select ridge"]);
    assert(apart(await handle("point", 1), clicks[1]) < 1.5, "the camera or the point moved");
  },
  SMALL,
);

test(
  "circles, polygons and points are drawn by a drag or by clicks, and move whole",
  async (session) => {
    const { page, drag, screenshot } = session;
    const { tool, figure, events, placeAt } = await open(session);
    await tool({ form: "circle", kind: "lake", radiusM: 100 });
    await drag([240, 240], [45, 0]);
    const [middle, rim] = await Promise.all([placeAt([240, 240]), placeAt([285, 240])]);
    const lake = await figure("lake");
    assert.deepEqual([lake.points, lake.radiusM], [[middle], Math.round(apart(middle, rim))]);

    await tool({ form: "polygon", kind: "pad" });
    for (const at of ["350 230", "450 240", "100 20", "440 290", "300 300"])
      await page.mouse.click(...at.split(" ").map(Number));
    await page.keyboard.press("Backspace");
    await page.keyboard.press("Enter");
    const before = (await figure("pad")).points;
    assert.equal(before.length, 3, "a click on the sky, or one that was taken back, made a point");
    await drag([425, 250], [-20, 15]);
    const moves = (await figure("pad")).points.map((place, index) => place.map((at, axis) => at - before[index][axis]));
    assert(moves[0][0] < 0 && moves.every((move) => apart(move, moves[0]) === 0), `the corners moved by ${moves}`);

    await tool({ form: "line", kind: "river" });
    await page.mouse.move(260, 190);
    await page.mouse.down();
    await page.mouse.move(330, 215, { steps: 6 });
    await page.mouse.move(400, 185, { steps: 6 });
    await page.mouse.up();
    const { length } = (await figure("river")).points;
    assert(length >= 3 && length <= 7, `a stroke of 13 places kept ${length}`);

    await tool({ form: "point", kind: "town" });
    await page.mouse.click(320, 300);
    assert.deepEqual((await figure("town")).points, [await placeAt([320, 300])]);
    await events();
    await tool({ form: "line", kind: "road" });
    await page.mouse.click(200, 260);
    await page.keyboard.press("Escape");
    await page.mouse.click(250, 238);
    assert.deepEqual(await events(), ["stop", "select lake"]);
    await screenshot("drawn-figures");
  },
  SMALL,
);
