// Steps that the galaxy's browser tests share.

import { copyFileSync } from "node:fs";
import { join } from "node:path";

/** A stored galaxy of five planets. The first is this one. */
const FIXTURE = join(import.meta.dirname, "../../tests/fixtures/format-1/galaxy.sqlite");
export const FIRST = { id: 1, name: "Aninara V", at: [4.09, 2.22, 9.71] };

/** Starts the viewer on the stored galaxy, with so many more planets, and leaves the page where it is. */
export async function serveGalaxy(session, more = 0) {
  copyFileSync(FIXTURE, join(session.cwd, "galaxy.sqlite"));
  if (more > 0) session.landkiln(`galaxy ${more}`);
  return session.serve("galaxy.sqlite");
}

/** Leaves a page's planets as plain balls, for tests that do not look at them: a bake is most of a test's time. */
export const withoutBakes = (page) => page.route("**/api/planets/*/bake", () => {});

/** Has planets baked small, as their full width takes a processor long. Gives the widths that the page asks for. */
export async function shrinkBakes(page) {
  const widths = new Set();
  await page.route("**/api/planets/*/bake", (route) => {
    widths.add(route.request().postDataJSON());
    return route.continue({ postData: "64" });
  });
  return widths;
}

/** Opens the galaxy with no bakes, and chooses the first planet in the list. */
export async function openFirst({ url, page: own }, page = own) {
  await withoutBakes(page);
  await page.goto(url);
  await page.fill("#search", FIRST.name);
  await page.press("#search", "Enter");
  await page.waitForSelector("#card");
}

/** Presses Save on the card, and waits until that is done. */
export async function saveCard(page) {
  await Promise.all([page.waitForResponse((reply) => reply.request().method() === "PATCH"), page.click("#save-planet")]);
  await page.waitForSelector("#save-planet:enabled");
}

/** Waits until what has been asked for is drawn. With no bakes the canvas never settles. */
export const frames = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

/** The middle of a planet's label, once what has been asked for is drawn. Each frame makes the labels anew. */
export async function labelAt(page, name) {
  await frames(page);
  const found = await page.waitForFunction((name) => {
    const label = [...document.querySelectorAll("#labels span")].find((label) => label.textContent.includes(name));
    const { x, y, width, height } = label?.getBoundingClientRect() ?? {};
    return label && [x + width / 2, y + height / 2];
  }, name);
  return found.jsonValue();
}
