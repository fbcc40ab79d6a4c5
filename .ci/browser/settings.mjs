// The editor's panel: its settings, its search, and small windows.

import assert from "node:assert/strict";

import { unseen } from "../lib/canvas.mjs";
import { boxOf, change, rowOf, setKey, type, withoutPreviews } from "../lib/editor.mjs";
import { api, hold } from "../lib/requests.mjs";
import { test } from "../lib/runner.mjs";

const [PEAK, LAND] = ["stream_power.peak_m", "ising.land_fraction"];

async function openIsland({ page, start }) {
  await withoutPreviews(page);
  await Promise.all([page.waitForRequest("**/api/preview"), start()]);
}

const stored = (session) => api(session, "POST", "drafts/open", { builtin: "island" });

test("a number that is out of range or no number is refused with the range, and nothing changes", async (session) => {
  const { page } = session;
  await openIsland(session);
  const asked = [];
  page.on("request", (request) => request.method() !== "GET" && asked.push(request.postDataJSON()));
  for (const [key, text, range] of [
    [PEAK, "-500", "10 to 9000 m"],
    [LAND, "abc", "0.02 to 0.81"],
    [LAND, "55", "0.02 to 0.81"],
    [LAND, "0,6", "0.02 to 0.81, with no comma"],
  ]) {
    const old = await boxOf(page, key).inputValue();
    await type(page, key, text);
    const message = await rowOf(page, key).getByRole("alert").textContent();
    assert(message.includes(`from ${range}. It stays ${old}`), message);
    assert.equal(await boxOf(page, key).inputValue(), old);
  }
  await setKey(page, LAND, "0.6");
  assert.deepEqual(asked[0].draft.set, { [LAND]: 0.6 }, "something was sent for a refused value");
});

test("the keys that matter come first, any is found by plain words, and controls offer only what is taken", async (session) => {
  const { page } = session;
  await openIsland(session);
  const labels = () => page.locator("#keys .key > .line > span:first-child").allTextContents();
  assert.deepEqual((await labels()).slice(0, 4), ["Seed", "Width of the map", "Land fraction", "Peak height"]);
  assert.match(await rowOf(page, PEAK).innerText(), /10\s+9000\s+About how high/);
  await page.fill("#find-key", "mountain");
  assert.deepEqual((await labels()).slice(0, 2), ["Peak height", "Mountain cover"]);
  await page.fill("#find-key", "<b>zebra");
  assert.equal(await page.textContent("#keys"), "No setting matches “<b>zebra”.");

  await page.fill("#find-key", "Land fraction");
  assert.equal((await labels())[0], "Land fraction");
  for (const [key, end] of Object.entries({ Home: 0.02, End: 0.81 })) {
    await change(page, () => rowOf(page, LAND).getByRole("slider").press(key));
    assert.equal((await stored(session)).values[LAND], end);
  }
  await page.fill("#find-key", "grid");
  const grid = rowOf(page, "world.grid").getByRole("combobox");
  const grids = await grid.getByRole("option").allTextContents();
  assert.deepEqual(grids, ["128", "256", "512", "1024"]);
  for (const cells of grids) {
    await change(page, () => grid.selectOption(cells));
    assert.equal((await stored(session)).values["world.grid"], Number(cells));
  }
  await page.fill("#find-key", "title");
  assert.equal(await rowOf(page, "names.title").getByRole("slider").count(), 0);
  await setKey(page, "names.title", "12 Isles");
  assert.equal((await stored(session)).values["names.title"], "12 Isles");
});

test("at 390x740 and 760x420 the land, the settings, errors and Save are all in view", async (session) => {
  const { page, start, screenshot, tolerate } = session;
  tolerate(/status of 500/);
  const preview = await hold(page, "preview", start);
  await preview.fulfill({ status: 500, body: `the device was lost, ${"and there is much to say of it, ".repeat(9)}` });
  await page.waitForSelector("#status[data-state=failed]");
  for (const [width, height] of [
    [390, 740],
    [760, 420],
  ]) {
    await page.setViewportSize({ width, height });
    await type(page, PEAK, "-500");
    await screenshot(`editor-${width}x${height}`);
    const controls = ["#save-recipe", "#status", "#bake", "#undo", "#palette", `[data-key="${PEAK}"] .fault`];
    assert.deepEqual(await unseen(page, controls), []);
    assert((await page.locator("#page").boundingBox()).height > 150, "the settings have no room");
    const share = await page.evaluate(() => {
      const places = Array.from({ length: 400 }, (_, at) => [(at % 20) + 0.5, Math.floor(at / 20) + 0.5]);
      const under = places.map(([x, y]) => document.elementFromPoint((x * innerWidth) / 20, (y * innerHeight) / 20));
      return under.filter(({ id }) => id === "stage").length / under.length;
    });
    assert(share > 0.35, `the land has ${share} of the window`);
  }
});
