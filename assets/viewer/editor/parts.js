// Parts of a panel that are made once and then updated, so that a change never takes the focus or ends a drag.

/** @import { State } from "./draft/types.js" */
/** @typedef {{node: HTMLElement, update: (state: State) => void}} Part */
/** A key that tells a part from its neighbours, and how to make it. @typedef {[string, () => Part]} Wanted */

/** A part that never changes. @type {(node: HTMLElement) => Part} */
export const fixed = (node) => ({ node, update() {} });

/** A part whose children depend on the state. @param {HTMLElement} node @param {(state: State) => Wanted[]} children @returns {Part} */
export function group(node, children) {
  /** @type {Map<string, Part>} */
  let parts = new Map();
  return {
    node,
    update(state) {
      const [former, focused] = [parts, document.activeElement];
      parts = new Map(children(state).map(([key, create]) => [key, former.get(key) ?? create()]));
      for (const [key, part] of former) if (!parts.has(key)) part.node.remove();
      for (const [index, part] of [...parts.values()].entries()) {
        if (node.children[index] !== part.node) node.insertBefore(part.node, node.children[index] ?? null);
        part.update(state);
      }
      if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
    },
  };
}
