// Opens FOLDER/valley.toml in the editor, and saves editor.png and editor-close-up.png beside it. gallery.py runs it.

import { join } from "node:path";

import { launch } from "../../.ci/lib/browser.mjs";
import { exposeView } from "../../.ci/lib/canvas.mjs";
import { baked } from "../../.ci/lib/editor.mjs";
import { Session } from "../../.ci/lib/session.mjs";

/** The place to look at, in metres east and north, and the camera over it. */
const CLOSE_UP = { place: [2340, 1560], pose: { yaw: 0, pitch: 0.42, distance: 0.26 } };

const folder = process.argv[2];
const browser = await launch();
const session = await Session.open(await browser.newContext({ viewport: { width: 1280, height: 800 } }), folder);
const { page } = session;

async function save(name) {
  await session.settled();
  await page.screenshot({ path: join(folder, `${name}.png`) });
}

try {
  await session.start([join(folder, "valley.toml")]);
  await baked(session);
  await exposeView(page);
  await page.click("#to-stages");
  const lake = page.locator('[data-entry="stage:tarn"] .opener');
  await lake.click();
  await save("editor");

  await lake.click();
  await page.evaluate(async ({ place, pose }) => {
    const { ground, orbit } = window.view;
    Object.assign(orbit, pose).lookAt(ground.shape.cellOf(place), ground);
    (await import("./core/stage.js")).redraw();
  }, CLOSE_UP);
  await page.getByText("Close-up with cells of 0.98 m").waitFor();
  await save("editor-close-up");
} finally {
  await session.close();
  await browser.close();
}
