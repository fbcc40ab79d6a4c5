// Fingers on a touch screen, in Chromium. Playwright itself can only tap.

/** A phone, upright. */
export const PHONE = { viewport: { width: 390, height: 740 }, hasTouch: true, isMobile: true };

const STEPS = 3;

/**
 * Puts fingers down, moves each along a straight line, and lifts them.
 * @param {import("./session.mjs").Session} session
 * @param {number[][][]} strokes For each finger, the place where it starts and the place where it ends.
 */
export async function swipe({ page, context }, ...strokes) {
  const screen = await context.newCDPSession(page);
  const touch = (type, share) => {
    const touchPoints = strokes.map(([from, to], id) => {
      const [x, y] = from.map((start, axis) => start + (to[axis] - start) * share);
      return { id, x, y };
    });
    return screen.send("Input.dispatchTouchEvent", { type, touchPoints: type === "touchEnd" ? [] : touchPoints });
  };
  await touch("touchStart", 0);
  for (let step = 1; step <= STEPS; step++) await touch("touchMove", step / STEPS);
  await touch("touchEnd", 1);
  await screen.detach();
}

/** Two fingers, side by side about a place, that go from one distance apart to another. */
export const pinch = (session, [x, y], from, to) =>
  swipe(session, ...[-0.5, 0.5].map((side) => [from, to].map((apart) => [x + side * apart, y])));
