/* Steps through a compressed run, with exact counts. It knows nothing of the page. */
/* exported Player */
"use strict";

/**
 * @typedef {[number, string][]} Tokens pairs of a place and a count
 * @typedef {{node: number, name: string, takes: Tokens, gives: Tokens}} Step
 * @typedef {{repeat: string, inner: number, fire: Tokens}} Phase as in a report, with its inner ones after it
 * @typedef {{repeat: bigint, step?: Step, parts?: Part[], words?: string}} Part a step or some parts, repeated
 * @typedef {{part: Part, round: bigint, next: number}} Frame
 */

class Player {
  /** @param {{start: Tokens, steps: Object<string, Step>, parts: {words: string, phases: Phase[]}[]}} run */
  constructor({ start, steps, parts }) {
    this.run = { repeat: 1n, parts: parts.map(({ words, phases }) => ({ ...Player.nest(phases, steps), words })) };
    this.start = start;
    this.length = Player.count(this.run);
    this.reset();
  }

  /** @param {Phase[]} phases @param {Object<string, Step>} steps @returns {Part} */
  static nest(phases, steps) {
    const open = [{ last: Infinity, part: { repeat: 1n, parts: [] } }];
    phases.forEach((phase, i) => {
      const parts = phase.fire.map(([step, count]) => ({ repeat: BigInt(count), step: steps[step] }));
      const part = { repeat: BigInt(phase.repeat), parts };
      while (open[open.length - 1].last < i) open.pop();
      open[open.length - 1].part.parts.push(part);
      open.push({ last: i + phase.inner, part });
    });
    return open[0].part;
  }

  /** @param {Part} part @returns {bigint} its firings */
  static count(part) {
    return part.repeat * (part.step ? 1n : part.parts.reduce((sum, inner) => sum + Player.count(inner), 0n));
  }

  reset() {
    /** @type {Map<number, bigint>} */
    this.tokens = new Map(this.start.map(([place]) => [place, 0n]));
    this.add(this.start, 1n);
    /** @type {Frame[]} the parts that the next firing lies in */
    this.frames = [{ part: this.run, round: 0n, next: 0 }];
    this.fired = 0n;
    /** @type {Step | undefined} the one just fired */
    this.last = undefined;
    this.history = [];
    this.settle();
  }

  /** @param {Tokens} tokens @param {bigint} times */
  add(tokens, times) {
    for (const [place, count] of tokens) this.tokens.set(place, (this.tokens.get(place) || 0n) + times * BigInt(count));
  }

  /** Fires some rounds of a part at once. @param {Part} part @param {bigint} rounds */
  apply(part, rounds) {
    if (part.step) {
      this.add(part.step.takes, -rounds);
      this.add(part.step.gives, rounds);
      this.fired += rounds;
      if (rounds) this.last = part.step;
    } else {
      for (const inner of part.parts) this.apply(inner, rounds * inner.repeat);
    }
  }

  /** Leaves finished parts and enters the next, down to a step. */
  settle() {
    while (this.frames.length) {
      const top = this.frames[this.frames.length - 1];
      if (top.round === top.part.repeat) {
        this.frames.pop();
      } else if (top.part.step) {
        return;
      } else if (top.next < top.part.parts.length) {
        this.frames.push({ part: top.part.parts[top.next++], round: 0n, next: 0 });
      } else {
        top.round++;
        top.next = 0;
      }
    }
  }

  /** @returns {Step | undefined} the step that comes next */
  get next() {
    return this.frames.length ? this.frames[this.frames.length - 1].part.step : undefined;
  }

  /** @returns {Frame | undefined} the innermost repeated part that the next step lies in */
  get repeated() {
    return this.frames.filter((frame) => frame.part.repeat > 1n).pop();
  }

  /** @returns {string} what there is to say of the stretch that the next step lies in */
  get words() {
    return this.frames.length ? this.frames[1].part.words : "";
  }

  remember() {
    const { tokens, frames, fired, last } = this;
    this.history.push({ tokens: new Map(tokens), frames: frames.map((frame) => ({ ...frame })), fired, last });
    if (this.history.length > 1000) this.history.shift();
  }

  step() {
    const top = this.frames[this.frames.length - 1];
    this.remember();
    this.apply(top.part, 1n);
    top.round++;
    this.settle();
  }

  /** Goes past the rest of the repeated part. */
  skip() {
    this.remember();
    for (const end = this.frames.indexOf(this.repeated); this.frames.length > end;) {
      const { part, round, next } = this.frames.pop();
      for (const inner of part.step ? [] : part.parts.slice(next)) this.apply(inner, inner.repeat);
      this.apply(part, part.repeat - round - (part.step ? 0n : 1n));
    }
    this.settle();
  }

  /** Goes to the end, by steps that can be taken back. */
  finish() {
    while (this.next) this[this.repeated ? "skip" : "step"]();
  }

  back() {
    Object.assign(this, this.history.pop());
  }
}
