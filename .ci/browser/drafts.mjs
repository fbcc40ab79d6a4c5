// No edit is lost: the lists, undo, reloads, other tabs, and the file.

import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { join } from "node:path";

import { FILE, boxOf, change, download, editFile, pick, readFile, rowOf, saveFile, setKey } from "../lib/editor.mjs";
import { withoutPreviews } from "../lib/editor.mjs";
import { api } from "../lib/requests.mjs";
import { test } from "../lib/runner.mjs";

const CONE = join(import.meta.dirname, "../../tests/fixtures/format-2/cone.png");
const PEAK = "stream_power.peak_m";
const VALLEY = `# Chapter one
extends = "level"
seed = 3  # Anna likes this one

# Seen from the gate
[[stage]]
name = "top"
kind = "peak"
at = [2000, 2000]
height_m = 700  # no higher
`;

test("stages, masks and materials are added, edited, moved, switched off and removed, and all is undone", async (session) => {
  const { page } = session;
  await withoutPreviews(page);
  await editFile(session, VALLEY);
  const stored = async () => {
    const { values, lists } = await api(session, "POST", "drafts/open", { opened: "" });
    return { peak: values[PEAK], ...lists };
  };
  const history = [await stored()];
  const step = async (action) => {
    await change(page, action);
    history.push(await stored());
    assert.notDeepEqual(history.at(-1), history.at(-2));
  };
  const press = (label) => step(() => page.getByLabel(label, { exact: true }).click());
  const add = (label, choice) => step(() => page.getByLabel(label).selectOption(choice));
  const rows = (list) => page.locator(`[data-entry^=${list}] bdi`).allTextContents();

  await step(() => rowOf(page, PEAK).getByRole("slider").click({ position: { x: 30, y: 10 } }));
  await page.click("#to-stages");
  await add("Add a stage", "Terrace");
  await step(() => setKey(page, "name", "steps"));
  await add("Add a stage", "Noise");
  assert.deepEqual(await rows("stage"), ["noise-2", "top", "steps"]);
  await press("Move top up");
  assert.deepEqual(await rows("stage"), ["top", "noise-2", "steps"]);
  await press("Use top");
  await press("Remove steps");
  await page.click("#to-surface");
  await add("Add a material", "Rock on cliffs");
  await add("Add a material", "Moss by the water");
  await press("Chalk");
  await press("Move moss up");
  await page.getByRole("button", { name: /^cliff/ }).click();
  await add("Add a condition", "Height");
  await page.getByLabel("Remove cliff").click();
  await session.said("“granite” uses this mask");

  const { stage, mask, material } = history.at(-1);
  assert.deepEqual(Object.fromEntries(stage.map(({ name, enabled }) => [name, enabled])), { top: false, "noise-2": undefined });
  assert.deepEqual(mask[1], { name: "cliff", slope_deg: [42, 90], height_m: [200, 9000] });
  assert.deepEqual(material.map(({ name, colour }) => name + colour), ["moss#dcd8cb", "granite#8a8580"]);
  await press("Discard all changes");
  assert.deepEqual(history.at(-1), history[0]);

  for (const state of history.slice(0, -1).reverse()) {
    await change(page, () => page.keyboard.press("Control+z"));
    assert.deepEqual(await stored(), state);
  }
  assert(await page.isDisabled("#undo"));
  for (const state of history.slice(1)) {
    await change(page, () => page.keyboard.press("Control+Shift+z"));
    assert.deepEqual(await stored(), state);
  }
});

test("a draft outlives a change of recipe, a second tab, a reload and the server", async (session) => {
  const { page, context, start, kill } = session;
  await withoutPreviews(context);
  await start();
  await setKey(page, PEAK, "1234");
  await pick(page, "Level");
  await setKey(page, PEAK, "555");
  const second = await context.newPage();
  await second.goto(session.url);
  await setKey(second, "seed", "77");
  await second.close();
  await setKey(page, "towns.count", "9");
  await page.reload();
  assert.equal(await boxOf(page, PEAK).inputValue(), "555");

  await page.goto("about:blank");
  await kill();
  await start();
  const { text } = await download(session, page.locator("#save-recipe"));
  assert.equal(text, 'extends = "level"\nseed = 77\nstream_power.peak_m = 555\ntowns.count = 9\n');
  await page.click("#recipe");
  await page.waitForSelector("#picker[open]");
  const cards = await page.$$eval("#recipes .picture", (pictures) =>
    Promise.all(
      pictures.map(async ({ style, textContent }) => {
        const picture = Object.assign(new Image(), { src: style.backgroundImage.split('"')[1] });
        await picture.decode();
        return textContent;
      }),
    ),
  );
  assert(cards.length > 20);
  assert.deepEqual(cards.filter(Boolean), Array(2).fill("Has your changes"));
  await page.click("#close-picker");
  await pick(page, "Island");
  assert.equal(await boxOf(page, PEAK).inputValue(), "1234");
});

test("Save writes into the opened file, keeps its comments, and refuses if it has changed", async (session) => {
  const { page, cwd } = session;
  await withoutPreviews(page);
  await editFile(session, VALLEY);
  await page.click("#to-stages");
  await page.getByRole("button", { name: /^top/ }).click();
  await setKey(page, "top.height_m", "650");
  assert.equal(await page.textContent("#recipe-state"), "Not saved yet");
  assert.equal(await saveFile(session), VALLEY.replace("700", "650"));
  await change(page, () => page.click("#undo"));
  assert.equal(await boxOf(page, "top.height_m").inputValue(), "700");

  appendFileSync(join(cwd, FILE), "width_m = 900  # theirs\n");
  const theirs = readFile(session);
  await page.click("#save-file");
  await page.getByText("has changed on disk").waitFor();
  assert.equal(readFile(session), theirs);
  await page.getByRole("button", { name: "Load it, and keep my changes on top" }).click();
  assert.equal(await saveFile(session), theirs.replace("650", "700"));
});

test("a world that was made with --from is edited, and the command that the page gives bakes it", async (session) => {
  const { page, start, landkiln, run } = session;
  run("cp", [CONE, "."]);
  landkiln("generate --from cone.png --size 64 --set world.grid=128 --layers height -o kept");
  await withoutPreviews(page);
  await start("kept");
  await page.click("#tab-editor");
  await page.click("#to-stages");
  await change(page, () => page.getByLabel("Add a stage").selectOption("Terrace"));
  const { name } = await download(session, page.locator("#save-recipe"));
  const command = await page.textContent("#saved code");
  assert.equal(command, `landkiln generate ${name} --from cone.png`);
  landkiln(`${command.replace("landkiln", "")} --layers height -o again`);
  const [before, after] = ["kept", "again"].map((world) => run("gdalinfo", `-checksum ${world}/height.tif`).match(/Size is.*|Checksum.*/g));
  assert(before[0] === after[0] && before[1] !== after[1], `${before} became ${after}`);
});
