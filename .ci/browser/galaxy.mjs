// The galaxy: adding, changing and removing planets.

import assert from "node:assert/strict";

import { shrinkPreviews } from "../lib/editor.mjs";
import { FIRST, frames, labelAt, openFirst, saveCard, serveGalaxy, shrinkBakes, withoutBakes } from "../lib/galaxy.mjs";
import { api, hold } from "../lib/requests.mjs";
import { test } from "../lib/runner.mjs";

const NAME = `<img src=x onerror="alert(1)"> & Ærø`;

const stored = (session) => api(session, "GET", `planets/${FIRST.id}`);
const nameIs = (page, name) => page.waitForFunction((name) => document.getElementById("name").value === name, name);

test("a saved planet outlives a crash, and is found by its name among thousands", async (session) => {
  const { page, start, kill, look, landkiln } = session;
  landkiln("galaxy 1");
  await withoutBakes(page);
  await shrinkPreviews(page, 32);
  await start("galaxy.sqlite");
  await page.waitForSelector("#planets button");
  await page.click("#new-planet");
  await page.click("#to-galaxy");
  await page.fill("#name", NAME);
  await frames(page);
  await page.mouse.click(420, 330);
  const x = await page.inputValue("#x");
  assert.notEqual(x, "0");
  await page.click("#save-planet");
  await session.said(`Saved ${NAME}`);
  await page.goto("about:blank");
  await kill();

  await shrinkBakes(page);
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

test("a second tab undoes no rename, and learns of it and of a removal", async (session) => {
  const { page, context } = session;
  await serveGalaxy(session);
  const second = await context.newPage();
  await openFirst(session, second);
  await openFirst(session);
  await page.fill("#name", "Renamed");
  await saveCard(page);
  await second.fill("#y", "40");
  await saveCard(second);
  const { name, at } = await stored(session);
  assert.deepEqual([name, at[1]], ["Renamed", 40]);
  await nameIs(second, "Renamed");

  await page.fill("#search", "Renamed");
  await page.getByRole("button", { name: "Renamed" }).waitFor();
  await api(session, "DELETE", `planets/${FIRST.id}`);
  await page.getByRole("button", { name: "Renamed" }).click();
  await session.said("Renamed has been removed");
  assert(await page.isHidden("#card"));
});

test("removing a planet shows no error, even while it is being baked", async (session) => {
  const { page, tolerate } = session;
  await page.goto(await serveGalaxy(session));
  const bake = await hold(page, `planets/${FIRST.id}/bake`, () => page.getByRole("button", { name: FIRST.name }).click());
  page.once("dialog", (dialog) => dialog.accept());
  await page.click("#remove-planet");
  await page.getByText("4 planets").waitFor();
  // The browser logs the server's refusal of that bake.
  tolerate(/status of 400.*planets\/1\/bake/);
  await withoutBakes(page);
  const next = page.waitForResponse("**/api/galaxy");
  await bake.continue();
  await next;
  assert.equal(await page.textContent("#toast"), `Removed ${FIRST.name}`);
  assert.equal(await page.locator("#toast.bad, #card:visible").count(), 0);
  assert.equal(await stored(session), null);
});

test("the camera follows typed coordinates, and Escape leaves Move with the name kept", async (session) => {
  const { page } = session;
  await serveGalaxy(session);
  await openFirst(session);
  await page.fill("#name", "Typed");
  const middleOf = async (name) => (await labelAt(page, name))[0];
  await page.click("#move-planet");
  const middle = await middleOf("Typed");
  await page.mouse.click(middle + 120, 200);
  assert((await middleOf("Typed")) > middle + 100, "a click did not move it");
  await page.fill("#x", "5000");
  assert(Math.abs((await middleOf("Typed")) - middle) < 2, "the camera stayed behind");

  await page.keyboard.press("Escape");
  assert.deepEqual([await page.inputValue("#name"), await page.inputValue("#x")], ["Typed", String(FIRST.at[0])]);
  assert((await page.isHidden("#placing")) && (await page.isVisible("#remove-planet")));
  assert(Math.abs((await middleOf(FIRST.name)) - middle) < 2, "the camera did not come back");
  await page.mouse.click(middle, 240);
  assert.equal(await page.inputValue("#x"), String(FIRST.at[0]));
});
