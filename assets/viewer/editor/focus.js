// What the editor is turned to: a page of its panel, an entry, and the mask on the land. None of it is part of the draft.

import { same } from "./draft/patch.js";

/** @import { Ref } from "./draft/types.js" */
/** @typedef {"settings" | "stages" | "surface"} Page */

export class Focus {
  /** @type {Page} */
  page = "settings";
  /** @type {Ref | null} */
  entry = null;
  /** @type {string | null} */
  mask = null;
  /** Why the last bake failed, if it did. @type {string | null} */
  failure = null;

  /** @param {() => void} changed */
  constructor(changed) {
    this.changed = changed;
  }

  /** @param {Partial<Pick<Focus, "page" | "entry" | "mask" | "failure">>} changes */
  set(changes) {
    Object.assign(this, changes);
    this.changed();
  }

  /** Opens an entry, on its page. @param {Ref | null} entry */
  select(entry) {
    this.set(entry ? { entry, page: entry.list === "stage" ? "stages" : "surface" } : { entry });
    document.querySelector(".entry.open")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {Ref} entry */
  is(entry) {
    return same([this.entry?.list, this.entry?.name], [entry.list, entry.name]);
  }
}
