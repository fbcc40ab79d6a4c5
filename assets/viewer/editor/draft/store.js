// The one owner of the draft. Every change goes through it, in turn: the server checks and stores the change, and only
// then does it become the state that the panels show, and a step to undo.

import { call } from "../../core/api.js";
import { toast } from "../../core/dom.js";
import { restored, same, toDraft } from "./patch.js";

/** @import { Base } from "../../core/api.js" */
/** @import { Doc, State } from "./types.js" */
/** Why a change was not made, or null if it was. @typedef {string | null} Refusal */

const MAX_STEPS = 500;
/** What a reload of this browser tab opens. */
const LAST_BASE = "landkiln-base";

export class DraftStore {
  /** Null until a recipe has been opened. @type {State | null} */
  state = null;
  /** @type {State[]} */
  #past = [];
  /** @type {State[]} */
  #future = [];
  /** Changes with the same gesture, such as one drag of a slider, are one step. @type {unknown} */
  #gesture;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** @type {((state: State) => void)[]} */
  #listeners = [];
  #home;
  #busy;

  /**
   * @param {Base} home What to open if nothing else is asked for.
   * @param {(isBusy: boolean) => void} busy Told whether changes are on their way.
   */
  constructor(home, busy) {
    this.#home = home;
    this.#busy = busy;
  }

  /** @param {(state: State) => void} listener */
  subscribe(listener) {
    this.#listeners.push(listener);
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** The state once every change so far has been made. */
  settled() {
    return this.#inTurn(async (state) => state);
  }

  /** Opens what this browser tab had open, or takes in what has happened elsewhere to what is open now. */
  refresh() {
    return this.#inTurn(async () => {
      const last = this.state?.base ?? JSON.parse(sessionStorage.getItem(LAST_BASE) ?? "null");
      const refusal = await this.#load(last ?? this.#home);
      return refusal && last && !this.state ? this.#load(this.#home) : refusal;
    });
  }

  /** Turns to another recipe, with any draft that it has. @param {Base} base */
  open(base) {
    return this.#inTurn(() => this.#load(base));
  }

  /** Reads the opened file again, and keeps the draft's changes on top of it. */
  reread() {
    return this.#inTurn((state) => this.#load(state.base, "drafts/reread"));
  }

  /**
   * @param {(doc: Doc, state: State) => Refusal | void | Promise<Refusal | void>} change Changes a copy of the draft.
   * @param {{force?: boolean, gesture?: unknown}} options `force` keeps a change that cannot be baked.
   * @returns {Promise<Refusal>}
   */
  edit(change, { force = false, gesture } = {}) {
    return this.#inTurn(async ({ base }) => {
      for (let before = this.state; before && same(before.base, base); before = this.state) {
        const doc = structuredClone({ set: before.set, lists: before.lists });
        const answer = (await change(doc, before)) || (await this.#put(doc, before, force || before.fault !== null));
        if (typeof answer === "string") return answer;
        if (answer.overtaken) {
          const refusal = await this.#load(base);
          if (refusal) return refusal;
          continue;
        }
        if (answer.revision !== before.revision) this.#record(before, gesture);
        return this.#adopt(answer);
      }
      return null;
    });
  }

  /** Drops every change. That too can be undone. */
  discard() {
    return this.edit((doc, { baseLists }) => void Object.assign(doc, { set: {}, lists: baseLists }), { force: true });
  }

  undo() {
    return this.#inTurn((state) => this.#travel(state, "back"));
  }

  redo() {
    return this.#inTurn((state) => this.#travel(state, "forward"));
  }

  /** Writes the draft into the opened file. @returns {Promise<{refused?: string, stale?: boolean}>} */
  writeFile() {
    return this.#inTurn(async (state) => {
      const answer = await call("POST", "drafts/save", toDraft(state, state));
      if (!answer.refused) this.#adopt(answer);
      return answer;
    });
  }

  /** Makes the draft its planet's recipe. @param {number[]} tint */
  writePlanet(tint) {
    return this.#inTurn(async (state) => {
      await call("PATCH", `planets/${state.planet?.id}`, { draft: toDraft(state, state), tint });
      const answer = await this.#put({ set: {}, lists: state.baseLists }, state, true);
      return typeof answer === "string" || answer.overtaken ? this.#load(state.base) : this.#adopt(answer);
    });
  }

  /** @template T @param {(state: State) => Promise<T>} work @returns {Promise<T>} */
  #inTurn(work) {
    const turn = this.#queue.then(() => work(/** @type {State} */ (this.state)));
    const queue = turn.catch(() => {});
    this.#queue = queue;
    this.#busy(true);
    queue.then(() => this.#queue === queue && this.#busy(false));
    return turn;
  }

  /** @param {Doc} doc @param {State} state @param {boolean} force @returns {Promise<string | (State & {overtaken?: true})>} */
  async #put(doc, state, force) {
    const sent = call("PUT", "drafts", { draft: toDraft(doc, state), revision: state.revision, force });
    const answer = await sent.catch((error) => ({ refused: error.message }));
    return answer.refused ?? answer;
  }

  /** @param {Base} base @returns {Promise<Refusal>} */
  async #load(base, route = "drafts/open") {
    const [before, answer] = [this.state, await call("POST", route, base)];
    if (answer.refused) return answer.refused;
    if (answer.gone) return this.#forget(base);
    const content = (/** @type {State} */ { base, values, lists }) => [base, values, lists];
    if (before && !same(content(before), content(answer))) this.#record(before);
    return this.#adopt(answer);
  }

  /** Leaves a planet that has been removed, for what was open before it. @param {Base} base */
  #forget(base) {
    const others = (/** @type {State[]} */ states) => states.filter((state) => !same(state.base, base));
    [this.#past, this.#future] = [others(this.#past), others(this.#future)];
    if (this.state && !same(this.state.base, base)) return this.#adopt(this.state);
    if (this.state) toast(`${this.state.planet?.name} is no longer in the galaxy`);
    this.state = null;
    return this.#load(this.#past.pop()?.base ?? this.#home);
  }

  /** @param {State} before @param {unknown} [gesture] */
  #record(before, gesture) {
    if (!gesture || gesture !== this.#gesture) this.#past = [...this.#past.slice(-MAX_STEPS), before];
    [this.#future, this.#gesture] = [[], gesture];
  }

  /** @param {State} now @param {"back" | "forward"} way @returns {Promise<Refusal>} */
  async #travel(now, way) {
    const [from, to] = way === "back" ? [this.#past, this.#future] : [this.#future, this.#past];
    const wanted = from.at(-1);
    if (!wanted) return null;
    const answer = same(wanted.base, now.base)
      ? await this.#put(restored(wanted, now), now, true)
      : await call("POST", "drafts/open", wanted.base);
    if (typeof answer === "string" || answer.refused) return answer.refused ?? answer;
    if (answer.gone) return this.#forget(wanted.base);
    if (answer.overtaken) return (await this.#load(now.base)) ?? "Another page has changed this draft";
    from.pop();
    to.push(now);
    this.#gesture = undefined;
    return this.#adopt(answer);
  }

  /** @param {State} state */
  #adopt(state) {
    this.state = state;
    sessionStorage.setItem(LAST_BASE, JSON.stringify(state.base));
    for (const listener of this.#listeners) listener(state);
    return null;
  }
}
