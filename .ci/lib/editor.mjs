// Steps that the editor's browser tests share.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const FILE = "valley.toml";
export const SMALL_LEVEL = 'extends = "level"\nseed = 3\nsize = 128\nworld.grid = 128\n';

/** Leaves every preview waiting, for tests that do not look at the land: a bake is most of a test's time. */
export const withoutPreviews = (page) => page.route("**/api/preview", () => {});

/** Has every preview baked this wide, which is less than the page offers. */
export const shrinkPreviews = (page, side) =>
  page.route("**/api/preview", (route) => route.continue({ postData: { ...route.request().postDataJSON(), side } }));

/** Waits for the preview, and for the canvas to show it. */
export async function baked({ page, settled }) {
  await page.waitForSelector("#status[data-state=done]");
  await settled();
}

/** Does something that changes the draft, and waits until the page shows the server's answer. */
export async function change(page, action) {
  const [reply] = await Promise.all([page.waitForResponse((reply) => reply.request().method() === "PUT"), action()]);
  await reply.finished();
  await page.waitForSelector("#editor[aria-busy=false]");
}

/** Opens a recipe file in the editor. */
export async function editFile({ page, cwd, start }, text = SMALL_LEVEL) {
  writeFileSync(join(cwd, FILE), text);
  await start(FILE);
  await page.waitForSelector("#seed");
}

export const readFile = ({ cwd }) => readFileSync(join(cwd, FILE), "utf8");

/** Presses Save, and gives the text of the file. */
export async function saveFile(session) {
  await session.page.click("#save-file");
  await session.page.waitForFunction(() => document.getElementById("saved").textContent.includes("Saved"));
  return readFile(session);
}

/** The points of the one line in a recipe. */
export const lineIn = (recipe) => JSON.parse(recipe.match(/points = (\[\[.*\]\])/s)[1]);

/** Presses a button that hands over a file, and puts that in the test's folder. Gives its name and text. */
export async function download({ page, cwd }, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  const name = file.suggestedFilename();
  await file.saveAs(join(cwd, name));
  return { name, text: readFileSync(join(cwd, name), "utf8") };
}

/** The row of a key, named as for `--set`. */
export const rowOf = (page, key) => page.locator(`[data-key="${key}"]`);
export const boxOf = (page, key) => rowOf(page, key).locator("input:not([type])");

export async function type(page, key, text) {
  await boxOf(page, key).fill(text);
  await boxOf(page, key).press("Enter");
}

/** Types a value that is taken. */
export async function setKey(page, key, text) {
  await change(page, () => type(page, key, text));
  assert.equal(await rowOf(page, key).getByRole("alert", { includeHidden: true }).textContent(), "");
}

/** Chooses a built-in by its picture. */
export async function pick(page, name) {
  await page.click("#recipe");
  await page.locator("#recipes").getByText(name, { exact: true }).click();
  await page.locator("#recipe-name").getByText(name, { exact: true }).waitFor();
}
