/* Pans and zooms the picture. */
/* exported View */
"use strict";

class View {
  /** @param {HTMLElement} frame holds the <svg> */
  constructor(frame) {
    this.svg = frame.querySelector("svg");
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    this.whole = { x, y, width, height };
    this.dragged = false;
    /** @type {Map<number, PointerEvent>} the last event of each finger or button that is down */
    this.pointers = new Map();
    this.fit();
    frame.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(Math.sign(event.deltaY) * -0.2), this.pointOf(event));
    }, { passive: false });
    frame.addEventListener("pointerdown", (event) => {
      this.pointers.set(event.pointerId, event);
      this.dragged = this.pointers.size > 1;
    });
    addEventListener("pointermove", (event) => this.drag(event));
    for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, (event) => this.pointers.delete(event.pointerId));
    addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {{x: number, y: number, width: number, height: number}} box */
  show(box) {
    this.box = box;
    this.svg.setAttribute("viewBox", `${box.x} ${box.y} ${box.width} ${box.height}`);
  }

  /** Shows all of the net, but does not blow a small one up. */
  fit() {
    const { x, y, width, height } = this.whole;
    const wide = Math.max(width, this.svg.clientWidth / 1.5), high = Math.max(height, this.svg.clientHeight / 1.5);
    this.show({ x: x + (width - wide) / 2, y: y + (height - high) / 2, width: wide, height: high });
  }

  /** @param {MouseEvent} event @returns {DOMPoint} in the picture's own units */
  pointOf(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  /** @param {number} factor @param {{x: number, y: number}} [fixed] the point that stays put */
  zoom(factor, fixed) {
    const { x, y, width, height } = this.box;
    const at = fixed || { x: x + width / 2, y: y + height / 2 };
    if (factor > 1 ? width < 60 : width > 8 * this.whole.width + 4000) return;
    this.show({ x: at.x - (at.x - x) / factor, y: at.y - (at.y - y) / factor, width: width / factor, height: height / factor });
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.show({ ...this.box, x: this.box.x + dx, y: this.box.y + dy });
  }

  /** @returns {number} pixels for each of the picture's units */
  get scale() {
    return Math.min(this.svg.clientWidth / this.box.width, this.svg.clientHeight / this.box.height);
  }

  /** @param {SVGGraphicsElement} node @returns {boolean} */
  shows(node) {
    const own = node.getBoundingClientRect(), all = this.svg.getBoundingClientRect();
    return own.left > all.left + 20 && own.right < all.right - 20 && own.top > all.top + 30 && own.bottom < all.bottom;
  }

  /**
   * Brings the first node into sight, and each other that fits beside those before it.
   * @param {SVGGraphicsElement[]} nodes @param {number} least scale, by default one that can be read
   */
  reveal(nodes, least = 0.55) {
    const COMFORTABLE = 0.9, MARGIN = 70;
    const { clientWidth, clientHeight } = this.svg;
    const scaleFor = ({ left, right, top, bottom }) => Math.min(clientWidth / (right - left), clientHeight / (bottom - top));
    const fitting = [];
    let all = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
    for (const node of nodes) {
      const { e: x, f: y } = node.transform.baseVal[0].matrix;
      const more = {
        left: Math.min(all.left, x - MARGIN), right: Math.max(all.right, x + MARGIN),
        top: Math.min(all.top, y - MARGIN), bottom: Math.max(all.bottom, y + MARGIN),
      };
      if (fitting.length && scaleFor(more) < least) continue;
      fitting.push(node);
      all = more;
    }
    const isReadable = this.scale >= least - 0.01;
    if (!fitting.length || (isReadable && fitting.every((node) => this.shows(node)))) return;
    const scale = Math.min(isReadable ? this.scale : COMFORTABLE, scaleFor(all));
    const width = clientWidth / scale, height = clientHeight / scale;
    /* No side of the frame stays empty while the net goes on at the other. */
    const begin = (centre, size, first, extent) =>
      size > extent ? first + (extent - size) / 2 : Math.max(first, Math.min(centre - size / 2, first + extent - size));
    this.show({
      x: begin((all.left + all.right) / 2, width, this.whole.x, this.whole.width),
      y: begin((all.top + all.bottom) / 2, height, this.whole.y, this.whole.height), width, height,
    });
  }

  /** One pointer pans, and two pinch. @param {PointerEvent} event */
  drag(event) {
    const before = this.pointers.get(event.pointerId);
    const distance = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    if (!before || (!this.dragged && distance(before, event) <= 4)) return;
    const other = [...this.pointers.values()].find((pointer) => pointer !== before);
    this.dragged = true;
    this.pointers.set(event.pointerId, event);
    if (!other) this.pan((before.clientX - event.clientX) / this.scale, (before.clientY - event.clientY) / this.scale);
    else if (distance(before, other) && distance(event, other)) this.zoom(distance(event, other) / distance(before, other), this.pointOf(other));
  }

  /** Elsewhere than in the picture, the arrow keys scroll. @param {KeyboardEvent} event */
  press(event) {
    const step = this.box.width / 10;
    const action = {
      ArrowLeft: () => this.pan(-step, 0), ArrowRight: () => this.pan(step, 0),
      ArrowUp: () => this.pan(0, -step), ArrowDown: () => this.pan(0, step),
      "+": () => this.zoom(1.3), "=": () => this.zoom(1.3), "-": () => this.zoom(1 / 1.3), 0: () => this.fit(),
    }[event.key];
    if (event.key.startsWith("Arrow") && event.target !== this.svg.parentElement) return;
    if (!action || event.target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
