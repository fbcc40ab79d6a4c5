// The round values that a slider and its two buttons stop at.

/** The stops in each power of ten, where a range has several. */
const IN_A_DECADE = [1, 1.2, 1.4, 1.5, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9];
/** The most stops that are evenly spaced. */
const MAX_EVEN = 125;

/** Without the dust that binary fractions leave. @type {(value: number) => number} */
const tidy = (value) => Number(value.toPrecision(12));

/** The round number nearest to a positive one. @param {number} value */
export function rounded(value) {
  const near = spread(value / 2, value * 2);
  return near.reduce((best, stop) => (Math.abs(stop - value) < Math.abs(best - value) ? stop : best));
}

/** @param {number} least @param {number} most */
function spread(least, most, steps = IN_A_DECADE) {
  const stops = [];
  for (let power = Math.floor(Math.log10(least)); 10 ** power <= most; power++)
    stops.push(...steps.map((step) => tidy(step * 10 ** power)));
  return stops.filter((stop) => stop >= least && stop <= most);
}

/** @param {number} least @param {number} most @param {boolean} whole */
function even(least, most, whole) {
  const finest = (most - least) / MAX_EVEN;
  const step = Math.max(spread(finest, 10 * finest, [1, 2, 5])[0], whole ? 1 : 0);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, index) => tidy((first + index) * step));
}

/**
 * Both ends of a range and round values between: evenly spaced, or by ratio where the range is wide or its usual value
 * is a sliver of it.
 * @param {number[]} range @param {number | undefined} usual @param {boolean} whole
 */
export function stopsOf([least, most], usual, whole) {
  if (!(least < most)) return [least];
  const isWide = most > 360 || (least >= 0 && usual !== undefined && usual > 0 && usual < most / 30);
  const smallest = least > 0 ? least : Math.min(rounded(most / 1000), usual && usual > 0 ? rounded(usual / 4) : 1);
  const negative = least < 0 ? spread(smallest, -least, [1, 2, 5]).map((stop) => -stop) : [];
  const stops = isWide ? [...negative, 0, ...spread(smallest, most)] : even(least, most, whole);
  const inside = stops.filter((stop) => stop > least && stop < most && (!whole || Number.isInteger(stop)));
  return [least, ...inside.sort((one, other) => one - other), most];
}
