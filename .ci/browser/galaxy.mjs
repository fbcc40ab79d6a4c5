// The galaxy.

import assert from "node:assert/strict";

import { test } from "../lib/runner.mjs";

const NAME = `<img src=x onerror="alert(1)"> & Ærø`;

test("a saved planet outlives a crash, and is found by its name among thousands", async (session) => {
  const { page, start, kill, settled, look, landkiln } = session;
  landkiln("galaxy 1");
  await start("galaxy.sqlite");
  await page.locator("#side").evaluate((select) => (select.value = "256"));
  await page.waitForSelector("#planets button");
  await page.click("#new-planet");
  await page.click("#to-galaxy");
  await page.fill("#name", NAME);
  await settled();
  await page.mouse.click(420, 330);
  const x = await page.inputValue("#x");
  assert.notEqual(x, "0");
  await page.click("#save-planet");
  await page.getByText(`Saved ${NAME}`).waitFor();
  await page.goto("about:blank");
  await kill();

  landkiln("galaxy 2500");
  await start("galaxy.sqlite");
  await look("galaxy");
  await page.fill("#search", "& Ær");
  await page.waitForFunction(() => document.querySelectorAll("#planets button").length === 1);
  await page.getByRole("button", { name: NAME }).click();
  await look("found");
  assert.deepEqual([await page.inputValue("#name"), await page.inputValue("#x")], [NAME, x]);
  const levels = (await page.locator("#levels b").allTextContents()).map((count) => Number(count.replace(",", "")));
  assert(levels.length === 5 && levels.every((count) => count > 0), `the levels have ${levels} planets`);
  assert.equal(await page.locator('img[src="x"]').count(), 0, "a name was taken for markup");
});
