// The galaxy's list and card: search, the keyboard, and small windows.

import assert from "node:assert/strict";

import { unseen } from "../lib/canvas.mjs";
import { FIRST, frames, labelAt, openFirst, saveCard, serveGalaxy, withoutBakes } from "../lib/galaxy.mjs";
import { api, hold } from "../lib/requests.mjs";
import { test } from "../lib/runner.mjs";

const rowsAre = (page, names) =>
  page.waitForFunction(
    (names) => [...document.querySelectorAll("#planets button")].map((row) => row.textContent).join() === names.join(),
    names,
  );
const focused = (page) => page.evaluate(() => document.activeElement.id || document.activeElement.textContent);

test("search ignores case, starts from the top, and on a quick Enter goes to what was typed", async (session) => {
  const { page } = session;
  await withoutBakes(page);
  await page.goto(await serveGalaxy(session, 300));
  await api(session, "PATCH", "planets/2", { name: "Éden" });
  await api(session, "PATCH", "planets/3", { name: "Москва" });
  await page.locator("#planets button").nth(49).scrollIntoViewIfNeeded();
  await page.locator("#planets button").nth(99).waitFor();
  await page.fill("#search", "a");
  await page.waitForFunction(() => document.querySelectorAll("#planets button").length === 50);
  assert.equal(await page.locator("#planets").evaluate((list) => list.scrollTop), 0);
  await page.fill("#search", "éden");
  await rowsAre(page, ["Éden"]);

  const isOfMoscow = (request) => request.postData().includes("москва");
  const search = await hold(page, "galaxy/search", () => page.fill("#search", "москва"), isOfMoscow);
  await page.press("#search", "Enter");
  assert(await page.isHidden("#card"), "Enter chose a row of the last search");
  await search.continue();
  await page.waitForSelector("#card");
  assert.equal(await page.inputValue("#name"), "Москва");
});

test("the keyboard reaches New planet before the list, and the card right after it", async (session) => {
  const { page } = session;
  await withoutBakes(page);
  await page.goto(await serveGalaxy(session, 300));
  await page.waitForSelector("#planets button");
  const names = await page.locator("#planets button").allTextContents();
  await page.focus("#search");
  const stops = [];
  for (const key of ["Shift+Tab", "Tab", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "Enter", "Tab"]) {
    await page.keyboard.press(key);
    stops.push(await focused(page));
  }
  assert.deepEqual(stops, ["new-planet", "search", names[0], names[1], names[2], names[1], names[1], "name"]);
});

test("a right-to-left name keeps its order in the list, the card, its label and a message", async (session) => {
  const { page, screenshot } = session;
  const name = "כוכב B7!";
  await serveGalaxy(session);
  await openFirst(session);
  await page.fill("#search", "");
  await page.fill("#name", name);
  await saveCard(page);
  await page.getByRole("button", { name }).waitFor();
  await page.click("#move-planet");
  await frames(page);
  await screenshot("right-to-left");
  assert.equal(await page.locator("#name:dir(rtl)").count(), 1);
  for (const place of ["#planets span", "#labels span", "#toast"]) {
    const lefts = await page.evaluate(
      ([place, name]) => {
        // The message may have had its few seconds.
        document.getElementById("toast").hidden = false;
        const text = [...document.querySelectorAll(place)].find((it) => it.textContent.includes(name)).firstChild;
        return ["!", "B", "ב"].map((letter) => {
          const range = new Range();
          range.setStart(text, text.data.indexOf(letter));
          range.setEnd(text, text.data.indexOf(letter) + 1);
          return range.getBoundingClientRect().left;
        });
      },
      [place, name],
    );
    assert(lefts[0] < lefts[1] && lefts[1] < lefts[2], `${place} has its letters at ${lefts}`);
  }
});

for (const [width, height] of [
  [390, 740],
  [760, 420],
]) {
  const steps = async (session) => {
    const { page, screenshot } = session;
    await serveGalaxy(session, 300);
    await openFirst(session);
    await page.fill("#search", "");
    await page.locator("#planets button").nth(49).waitFor();
    for (const [state, buttons] of [
      ["chosen", ["edit-planet", "remove-planet", "move-planet"]],
      ["moving", ["stop-moving"]],
    ]) {
      await frames(page);
      await screenshot(`galaxy-${width}x${height}-${state}`);
      const ids = ["new-planet", "search", "planets", "name", "radius", "save-planet", ...buttons];
      assert.deepEqual(await unseen(page, ids.map((id) => `#${id}`)), []);
      if (state === "chosen") await page.click("#move-planet");
    }
    const [x, y] = await labelAt(page, FIRST.name);
    const round = [-100, 100].flatMap((right) => [-108, 92].map((down) => [x + right, y + down]));
    const under = await page.evaluate((round) => round.map((at) => document.elementFromPoint(...at)?.id), round);
    assert.deepEqual(under, Array(4).fill("stage"), "a panel crowds the planet");
  };
  test(`at ${width}x${height} the list and card are all in view, and leave the planet free`, steps, {
    viewport: { width, height },
  });
}
