// Noise for shaders: four channels of random bytes, which repeat every 256 texels.

import { randomNumbers } from "../core/math.js";
import { gl, makeTexture } from "../core/stage.js";

const SIDE = 256;
const random = randomNumbers(1);
const bytes = Uint8Array.from({ length: 4 * SIDE ** 2 }, () => 256 * random());

export const GRAIN = makeTexture(SIDE, [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE], bytes, gl.LINEAR);
for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.REPEAT);
