// Steps that the tests of a world's canvas share.

/** A small island, and a small piece of inland country. */
export const ISLAND = "--seed 7 --size 300 --set world.grid=128";
export const LEVEL = "level --seed 3 --size 256 --set world.grid=128";

/** Makes the view on the canvas the page's global `view`. */
export function exposeView(page) {
  return page.evaluate(async () => {
    const [{ WorldView }, { redraw }] = await Promise.all([import("./world/view.js"), import("./core/stage.js")]);
    const { paint } = WorldView.prototype;
    await new Promise((painted) => {
      WorldView.prototype.paint = function () {
        painted((window.view = this));
        return paint.call(this);
      };
      redraw();
    });
  });
}

/** The rows of the read-out, once it has caught up with the canvas. */
export async function readOut({ page, settled }) {
  await settled();
  await page.waitForSelector("#readout[aria-busy=false]");
  const rows = await page.$$eval("#readout div", (rows) =>
    rows.map((row) => [...row.children].map((part) => part.textContent)),
  );
  return Object.fromEntries(rows);
}

/** The number that a text of the page begins with. */
export const numberIn = (text) => parseFloat(text.replaceAll(",", ""));

/** The sample that GDAL reads at a cell, given as the read-out gives it. */
export const sampleAt = ({ run }, file, cell) =>
  Number(run("gdallocationinfo", ["-valonly", file, ...cell.split(", ")]));

/** Where a place of the exposed view is on the canvas. @param {number[]} place In metres east and north. */
export const pixelOf = (page, place) =>
  page.evaluate((place) => {
    const { ground, orbit } = window.view;
    const cell = ground.shape.cellOf(place);
    return orbit.camera(ground).project(ground.shape.point(cell, ground.heightAt(cell))).slice(0, 2);
  }, place);

/** Those of some selectors whose element is covered, or out of the window. */
export const unseen = (page, selectors) =>
  page.evaluate((selectors) => {
    const isSeen = (control) => {
      const { x, width, top, bottom } = control.getBoundingClientRect();
      return [top + 2, bottom - 2].every((y) => control.contains(document.elementFromPoint(x + width / 2, y)));
    };
    return selectors.filter((selector) => !isSeen(document.querySelector(selector)));
  }, selectors);
