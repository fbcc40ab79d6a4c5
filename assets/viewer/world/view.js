// One world or planet on the canvas: the camera, the settings, and the change from one bake to the next.

import { figure, title, toast } from "../core/dom.js";
import { gl, redraw } from "../core/stage.js";
import { showNorth, takeBar, updateBar } from "./bar.js";
import { offerCommand } from "./command.js";
import { Drape } from "./drawing/drape.js";
import { Overlay } from "./drawing/overlay.js";
import { showLegend } from "./legend.js";
import { Orbit } from "./orbit.js";
import { showHelp } from "./prompt.js";
import { showValues } from "./readout.js";
import { Scene } from "./scene.js";

/** Places spread evenly over a globe, as shares of its map's sides. */
const EVERYWHERE = Array.from({ length: 400 }, (_, index) => [
  (index * 0.618) % 1,
  Math.acos((index + 0.5) / 200 - 1) / Math.PI,
]);
/** Worlds whose sides differ by a greater share are not the same place. */
const SAME_SIZE = 0.02;

/** The page says how to move until the camera has been moved. */
let needsHelp = true;

export class WorldView {
  /** @type {Scene | null} */
  scene = null;
  /** A world that takes over once it is as sharp as the one in view. @type {Scene | null} */
  next = null;
  /** @type {import("./scene.js").Settings} */
  settings = { layerName: "map", maskName: null, mode: "SHADED", relief: 1, flooded: true };
  overlay = new Overlay((place) => this.lookAt(place));
  active = false;
  /** Where the pointer is on the canvas. @type {number[] | null} */
  pointer = null;

  /** @param {import("./orbit.js").FlatPose} pose How a flat world is first seen. */
  constructor(pose) {
    this.pose = pose;
    this.orbit = new Orbit(false, pose);
  }

  get ground() {
    return this.scene?.ground ?? null;
  }

  /** The layer that was chosen. */
  get layerName() {
    return this.settings.layerName;
  }

  /** @param {import("./tiles.js").World} world */
  show(world) {
    this.next?.dispose();
    const [before, next] = [this.ground?.shape, (this.next = new Scene(world))];
    const differs = (/** @type {number} */ metres, /** @type {number} */ axis) =>
      Math.abs(metres / next.ground.shape.sizeM[axis] - 1) > SAME_SIZE;
    if (!before || before.world.globe !== world.globe || (!world.globe && before.sizeM.some(differs))) {
      this.orbit = new Orbit(world.globe, this.pose);
      this.swap();
    }
    redraw();
  }

  swap() {
    this.scene?.dispose();
    [this.scene, this.next] = [this.next, null];
    if (this.active) this.enter();
  }

  /** Tints the land by one of the recipe's masks, or by none. @param {string | null} name */
  showMask(name) {
    this.change({ maskName: name === null ? null : `mask-${name}` });
  }

  /** @param {Partial<import("./scene.js").Settings>} settings */
  change(settings) {
    Object.assign(this.settings, settings);
    redraw();
  }

  /** Shows the whole world again. */
  reset() {
    this.orbit = new Orbit(this.orbit.globe, this.pose);
    redraw();
  }

  /** @param {number[]} place In metres east and north. */
  lookAt(place) {
    if (this.ground) this.orbit.lookAt(this.ground.shape.cellOf(place), this.ground);
    redraw();
  }

  /** Takes over the bar. */
  enter() {
    const { scene } = this;
    this.active = true;
    takeBar(
      scene && {
        change: (settings) => this.change(settings),
        reset: () => this.reset(),
        bake: () => (scene.closeUps.lacksFocus ? toast("This close-up is still being baked") : offerCommand(scene)),
        help: () => showHelp((needsHelp = !needsHelp)),
      },
    );
    if (scene) updateBar(scene, this.settings);
    showHelp(needsHelp && scene !== null);
  }

  leave() {
    [this.active, this.pointer] = [false, null];
    takeBar(null);
    showHelp(false);
    showValues(null, null);
    this.overlay.follow(null);
  }

  /** Draws a frame, and says whether more is on its way. */
  paint() {
    const { orbit, settings } = this;
    this.next?.prepare(orbit, settings, true);
    if (this.next?.isReady) this.swap();
    const { scene } = this;
    if (!scene) {
      gl.clearColor(0.035, 0.045, 0.07, 1);
      gl.clear(gl.COLOR_BUFFER_BIT);
      return false;
    }
    const camera = scene.prepare(orbit, settings, !this.next);
    scene.draw(camera, orbit, settings.mode);
    this.overlay.follow(scene.showsPortrait ? null : new Drape(scene.ground, camera));
    updateBar(scene, settings);
    showNorth(orbit.globe ? 0 : orbit.yaw);
    const { ground, closeUps } = this.next ?? scene;
    showLegend(scene, settings.mode, [
      settings.mode === "CONTOURS" ? `A line every ${figure(scene.intervalM)} m` : "",
      ...[...ground.tiles.baking].map((name) => `Baking ${title(name.replace("-", " ")).toLowerCase()}…`),
      closeUps.status,
    ]);
    this.readOut();
    return !scene.isFinal || this.next !== null;
  }

  /** The point of the surface at a place on the canvas. @param {number[] | null} at */
  pointAt(at) {
    const camera = this.ground && this.orbit.camera(this.ground);
    return (at && camera && this.ground?.hit(camera.eye, camera.ray(at))) ?? null;
  }

  /** The metres east, north and above the sea at a place on the canvas, or null. @param {number[]} at */
  placeAt(at) {
    const place = this.ground && new Drape(this.ground, this.orbit.camera(this.ground)).placeAt(at);
    return place && [...place, this.heightAt(place)];
  }

  /** The metres above the sea of the surface that is shown. @param {number[]} place In metres east and north. */
  heightAt(place) {
    return this.ground?.heightAt(this.ground.shape.cellOf(place)) ?? 0;
  }

  /** The mean colour of the newest world's map, whatever layer is in view. */
  async meanColour() {
    for (;;) {
      const ground = (this.next ?? this.scene)?.ground;
      ground?.tiles.startFrame();
      const colour = ground?.meanColour(EVERYWHERE);
      if (colour || !ground?.tiles.wanting) return colour ?? [128, 128, 128];
      await new Promise(requestAnimationFrame);
    }
  }

  readOut() {
    const point = this.scene?.showsPortrait ? null : this.pointAt(this.pointer);
    showValues(this.scene, (point && this.ground?.shape.cellUnder(point)) ?? null);
  }

  /** Runs a move of the camera, if there is a world to move over. @param {(scene: Scene) => void} move */
  steer(move) {
    if (!this.scene || this.scene.showsPortrait) return;
    move(this.scene);
    showHelp((needsHelp = false));
  }

  /** @param {number} x @param {number} y */
  turn(x, y) {
    this.steer(({ ground }) => this.orbit.turn(x, y, this.orbit.camera(ground)));
  }

  /** @param {number} x @param {number} y */
  slide(x, y) {
    this.steer(({ ground }) => this.orbit.slide(x, y, this.orbit.camera(ground), ground));
  }

  /** @param {number} factor @param {number[] | null} at */
  zoom(factor, at) {
    this.steer(({ ground, closeUps }) => this.orbit.zoom(factor, this.pointAt(at), ground, closeUps.nearestM));
  }

  /** @param {number[] | null} at */
  point(at) {
    this.pointer = at;
    this.readOut();
    this.overlay.hover(at);
  }

  /** A finger has no hover. @param {number[]} at */
  click(at) {
    this.pointer = at;
    this.readOut();
    this.overlay.click(at);
  }

  /** @param {number[]} at @param {boolean} byTouch */
  grab(at, byTouch) {
    return this.overlay.grab(at, byTouch);
  }

  /** @param {string} key */
  press(key) {
    return this.overlay.press(key);
  }
}
