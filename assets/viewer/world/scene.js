// All that is drawn of one world: its ground with the close-ups and their trees, and the sea, sky or night round it.

import { direction, scale, smoothstep } from "../core/math.js";
import { drawNight } from "../core/sparks.js";
import { drawEverywhere, gl, loadShader } from "../core/stage.js";
import { drawBall } from "./air.js";
import { CloseUps } from "./closeups.js";
import { Ground } from "./ground.js";
import { MASK_TINT } from "./legend.js";
import { PORTRAIT, Portrait } from "./portrait.js";
import { Shape } from "./shape.js";

/** @typedef {import("../core/camera.js").Camera} Camera */
/** @typedef {import("../core/stage.js").Uniforms} Uniforms */
/** @typedef {import("./orbit.js").Orbit} Orbit */
/**
 * @typedef {object} Settings
 * @property {string} layerName
 * @property {string | null} maskName The layer that tints the ground.
 * @property {string} mode
 * @property {number} relief As a multiple of the world's own.
 * @property {boolean} flooded
 */

const backdrop = await loadShader("backdrop");

/** Places all round the edge of a world, as shares of its sides. */
const RIM = Array.from({ length: 33 }, (_, step) => step / 32).flatMap((at) => [
  [at, 0],
  [at, 1],
  [0, at],
  [1, at],
]);
/** Layers that have their own light, and how much more they get. @type {Record<string, number>} */
const UNLIT = { map: 0.3, fantasy: 0.25, normal: 0 };

export class Scene {
  /** @param {import("./tiles.js").World} world */
  constructor(world) {
    this.world = world;
    this.ground = new Ground(new Shape(world));
    this.closeUps = new CloseUps(this.ground);
    this.portrait = new Portrait(this.ground.tiles);
    /** The layer in view, which stays until the one that was chosen is baked. */
    this.layer = this.ground.tiles.layer("map") ?? world.layers[0];
    /** @type {import("../core/api.js").Layer | undefined} */
    this.mask = undefined;
    this.showsPortrait = false;
    /** The metres between contours. */
    this.intervalM = 1;
  }

  /** The layers in view that a close-up or a command can bake. */
  get layerNames() {
    const shown = [this.showsPortrait ? PORTRAIT : this.layer.name, ...(this.mask ? [this.mask.name] : [])];
    return shown.filter((name) => name !== "height16");
  }

  /** Whether it is as sharp in the middle of the view as it will be. */
  get isReady() {
    return !this.ground.wanting && !this.closeUps.lacksFocus;
  }

  get isFinal() {
    return !this.ground.wanting && !this.closeUps.lacking;
  }

  /**
   * Applies the settings, picks the patches, and asks for what they lack.
   * @param {Orbit} orbit @param {Settings} settings @param {boolean} mayBake Close-ups, that is.
   */
  prepare(orbit, { layerName, maskName, relief, flooded }, mayBake) {
    const { ground } = this;
    const { tiles, shape } = ground;
    // Close up, slopes are as steep as they are.
    shape.steepening = shape.usualSteepening ** (this.closeUps.maxZoom === null ? 1 : 1 - orbit.nearness) * relief;
    ground.flooded = flooded;
    orbit.faceLand(ground);
    this.layer = tiles.layer(layerName) ?? this.layer;
    this.mask = maskName ? tiles.layer(maskName) : undefined;
    this.showsPortrait = layerName === PORTRAIT && this.portrait.texture !== null;
    const camera = orbit.camera(ground);
    this.closeUps.follow(orbit, camera, mayBake && !this.showsPortrait ? this.layerNames : null);
    ground.choose(camera, this.layer, this.mask);
    if (layerName === PORTRAIT) this.portrait.want();
    for (const name of [layerName, maskName]) if (name) tiles.need(name);
    this.intervalM = roundInterval(Math.min(shape.peakM / 32, orbit.distance / shape.metre / 250));
    return camera;
  }

  /** @param {Camera} camera @param {Orbit} orbit @param {string} mode */
  draw(camera, orbit, mode) {
    if (this.showsPortrait) return this.portrait.draw(camera);
    const scenic = this.layer.name === "map" && mode === "SHADED";
    const uniforms = {
      intervalM: this.intervalM,
      unlit: UNLIT[this.layer.name] ?? 1,
      maskTint: scale(MASK_TINT, 1 / 255),
    };
    if (!this.world.globe) return this.drawFlat(camera, orbit, scenic ? "SCENIC" : mode, uniforms);
    drawNight(camera);
    this.ground.draw(camera, { words: [scenic ? "SCENIC" : mode], uniforms: { ...uniforms, sun: camera.sun() } });
    if (scenic && this.ground.patches.length > 0) drawBall(camera, [0, 0, 0], 1, this.world.air);
  }

  /**
   * An island stands in a sea that goes on to the horizon. Any other world is a block cut out of the land.
   * @param {Camera} camera @param {Orbit} orbit @param {string} mode @param {Uniforms} uniforms
   */
  drawFlat(camera, orbit, mode, uniforms) {
    const [{ ground, world }, scenic] = [this, mode === "SCENIC"];
    const [azimuth, altitude] = world.sun;
    const sun = direction(Math.PI - (azimuth * Math.PI) / 180, (altitude * Math.PI) / 180);
    const whole = ground.tiles.want(null, [world.top, 0, 0]);
    const ringed =
      whole && RIM.every((share) => whole.texels[2 * ground.tiles.texelAt(whole, ground.cellAt(share))] < 0);
    const seaColour = scale((scenic && ground.meanColour(RIM)) || [20, 64, 112], 1 / 255);
    // What lies below 0 m in a dungeon is no sea.
    const atSea = scenic && ground.flooded && ringed && seaColour[2] > 1.5 * seaColour[0];
    const [haze, outdoors] = [0.2 / (0.45 + orbit.distance), scenic ? smoothstep(0.1, 0.5, orbit.nearness) : 0];
    uniforms = { ...uniforms, sun, seaColour, altitude: camera.eye[1], haze, outdoors };
    ground.draw(camera, { words: [atSea ? "OPEN_SEA" : mode], uniforms, grained: scenic });
    // Trees would hide a mask.
    if (scenic && !this.mask)
      this.closeUps.things.draw(camera, ground.shape, { sun, haze: atSea ? haze : haze * outdoors });
    backdrop(atSea ? "OPEN_SEA" : "ROOM").use(camera, uniforms);
    gl.depthFunc(gl.LEQUAL);
    drawEverywhere();
  }

  dispose() {
    [this.ground.tiles, this.closeUps, this.portrait].forEach((part) => part.dispose());
  }
}

/** The next of 1, 2, 5, 10 and so on. @param {number} metres */
function roundInterval(metres) {
  const power = 10 ** Math.floor(Math.log10(metres));
  return power * ([1, 2, 5].find((step) => step * power >= metres) ?? 10);
}
