// The layer `globe`, which is a picture of a planet and not a map.

import { request } from "../core/api.js";
import { drawEverywhere, gl, loadShader, makeTexture, redraw } from "../core/stage.js";

const shader = await loadShader("picture");

export const PORTRAIT = "globe";

export class Portrait {
  /** @param {import("./tiles.js").Tiles} tiles Those of its world. */
  constructor(tiles) {
    this.tiles = tiles;
    /** @type {WebGLTexture | null} */
    this.texture = null;
    this.loading = false;
  }

  /** Sees to it that it is baked and fetched. */
  want() {
    const { tiles } = this;
    if (this.texture || tiles.gone || tiles.failed.has(PORTRAIT) || !tiles.need(PORTRAIT)) return;
    tiles.wanting = true;
    if (!this.loading) this.load();
  }

  async load() {
    this.loading = true;
    try {
      const file = await (await request("GET", `worlds/${this.tiles.world.id}/globe`)).blob();
      const picture = await createImageBitmap(file, { premultiplyAlpha: "none" });
      const formats = [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE];
      if (!this.tiles.gone) this.texture = makeTexture(picture.width, formats, picture, gl.LINEAR_MIPMAP_LINEAR);
    } catch (error) {
      this.tiles.fail(PORTRAIT, error);
    }
    this.loading = false;
    redraw();
  }

  /** @param {import("../core/camera.js").Camera} camera */
  draw(camera) {
    if (!this.texture) return;
    shader().use(camera, { picture: this.texture });
    gl.disable(gl.DEPTH_TEST);
    drawEverywhere();
  }

  dispose() {
    gl.deleteTexture(this.texture);
  }
}
