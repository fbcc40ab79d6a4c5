// Steps that the tests of a world's canvas share.

/** A small island, and a small piece of inland country. */
export const ISLAND = "--seed 7 --size 400 --set world.grid=128";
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
