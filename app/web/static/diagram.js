// Draws a diagram from its fields as they change, and lets each value be dragged.
// The scale comes from the student's own values and the given loads, so it tells nothing about the key.
const SVG = "http://www.w3.org/2000/svg";
const AMPLITUDE = 38;
const BULGE = 14;
const SAMPLES = 16;
const CURVES = { parabolic: (s) => 4 * s * (1 - s), cubic: (s) => (8 / 3) * s * (1 - s * s) };

function add(parent, name, attributes) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return parent.appendChild(element);
}

// Only for the drawing: the server reads the answer, and it reads much more than this.
function roughValue(text) {
  const [above, below = "1"] = text.replace(/[−–]/g, "-").replace(",", ".").replace(/\s/g, "").split("/");
  const value = parseFloat(above) / (parseFloat(below) || 1);
  return Number.isFinite(value) ? value : 0;
}

function write(input, value) {
  const text = String(Number(value.toPrecision(10)));
  input.value = document.documentElement.lang === "de" ? text.replace(".", ",") : text;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

class Diagram {
  constructor(root) {
    this.svg = root.querySelector("svg");
    this.heldPeak = null;
    this.segments = [...root.querySelectorAll("tr[data-track]")].map((row) => this.segment(row));
    for (const segment of this.segments) {
      this.svg.insertBefore(segment.area, this.svg.querySelector("polyline"));
      segment.handles = segment.inputs.map((input, end) => this.handle(segment, input, end));
    }
    root.addEventListener("input", () => this.draw());
    root.addEventListener("change", () => this.draw());
    this.draw();
  }

  segment(row) {
    const { start, end, sag } = JSON.parse(row.dataset.track);
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    const side = [(start[1] - end[1]) / length, (end[0] - start[0]) / length];
    const at = (share, offset) => [0, 1].map((n) => start[n] + share * (end[n] - start[n]) + offset * side[n]);
    const area = add(this.svg, "polygon", { class: "course" });
    return { at, side, length, sag, area, inputs: [...row.querySelectorAll("input")], shape: row.querySelector("select") };
  }

  get peak() {
    const values = this.segments.flatMap(({ inputs, shape, sag }) => {
      const [first, last] = inputs.map(({ value }) => roughValue(value));
      return [first, last, shape.value in CURVES ? (first + last) / 2 + sag : 0].map(Math.abs);
    });
    return this.heldPeak ?? (Math.max(...values) || 10);
  }

  get step() {
    return 10 ** Math.floor(Math.log10(this.peak) - 1);
  }

  handle(segment, input, end) {
    const handle = add(this.svg, "g", { class: "handle" });
    add(handle, "circle", { r: 20, class: "reach" });
    add(handle, "circle", { r: 4.5 });
    handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    handle.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      this.heldPeak = this.peak;
      handle.setPointerCapture(event.pointerId);
    });
    handle.addEventListener("pointermove", (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
      const [x, y] = segment.at(end, 0);
      const offset = (point.x - x) * segment.side[0] + (point.y - y) * segment.side[1];
      write(input, Math.round((offset / AMPLITUDE) * this.peak / this.step) * this.step);
    });
    handle.addEventListener("lostpointercapture", ({ pointerType }) => {
      // A finger would bring up the keyboard over the figure.
      if (pointerType === "mouse") input.focus({ preventScroll: true });
      this.heldPeak = null;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    });
    input.addEventListener("keydown", (event) => {
      const way = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!way) return;
      event.preventDefault();
      write(input, roughValue(input.value) + way * this.step);
      input.dispatchEvent(new Event("change", { bubbles: true }));
    });
    input.addEventListener("focus", () => handle.classList.add("active"));
    input.addEventListener("blur", () => handle.classList.remove("active"));
    return handle;
  }

  draw() {
    const scale = AMPLITUDE / this.peak;
    for (const { at, length, sag, area, inputs, shape, handles } of this.segments) {
      const [first, last] = inputs.map(({ value }) => roughValue(value) * scale);
      const curve = CURVES[shape.value] ?? (() => 0);
      const offset = (s) => first + s * (last - first) + (sag * scale || BULGE) * curve(s);
      const outline = Array.from({ length: SAMPLES + 1 }, (_, n) => at(n / SAMPLES, offset(n / SAMPLES)));
      area.setAttribute("points", [at(0, 0), ...outline, at(1, 0)].join(" "));
      // Set in a little, so that the handles of two segments that meet can be told apart.
      const inset = Math.min(0.25, 17 / length);
      handles[0].setAttribute("transform", `translate(${at(inset, first)})`);
      handles[1].setAttribute("transform", `translate(${at(1 - inset, last)})`);
    }
  }
}

for (const root of document.querySelectorAll(".diagram")) new Diagram(root);
