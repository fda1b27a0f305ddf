// A plain chart in SVG, whose text keeps its size on a narrow screen.
import { html, svg, swatch } from "../../page/dom.js";
import { plain } from "../../page/format.js";

const PAGE_MARGINS = 40;
const NARROWEST = 260;

export const widthThatFits = (width) =>
  Math.max(NARROWEST, Math.min(width, document.documentElement.clientWidth - PAGE_MARGINS));

export function roundTicks(low, high, { count = 6, smallestStep = 0 } = {}) {
  const rough = (high - low) / count || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(smallestStep, power * [1, 2, 5, 10].find((factor) => factor * power >= rough));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

// From `left` to `right` and from `bottom` to `top`; anything higher runs off it.
// Each of `xTicks` has a position `at`, a `label`, and perhaps a `second` one.
export function chart({ title, xLabel, yLabel, xTicks, left, right, top, bottom = 0, width = 480, height = 320 }) {
  const fullWidth = widthThatFits(width);
  const yTop = top * 1.04 || 1;
  const yTicks = roundTicks(bottom, yTop);
  const box = {
    left: 26 + 7 * Math.max(...yTicks.map((tick) => plain(tick).length)),
    right: fullWidth - 18,
    top: 10,
    bottom: height - (xTicks[0]?.second ? 56 : 42),
  };
  const x = (value) => box.left + ((value - left) / (right - left)) * (box.right - box.left);
  const y = (value) => box.bottom - ((value - bottom) / (yTop - bottom)) * (box.bottom - box.top);
  const text = (label, atX, atY, more = {}) =>
    svg("text", { x: atX, y: atY, "text-anchor": "middle", fill: "#333", ...more }, label);
  const rule = (x1, y1, x2, y2, stroke) => svg("line", { x1, y1, x2, y2, stroke });
  const middle = (box.top + box.bottom) / 2;
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${fullWidth} ${height}`, role: "img", "aria-label": title },
    yTicks.map((tick) => [
      rule(box.left, y(tick), box.right, y(tick), tick ? "#e6e6e6" : "#333"),
      text(plain(tick), box.left - 6, y(tick) + 4, { "text-anchor": "end" }),
    ]),
    xTicks.map(({ at, label, second }) => [
      rule(x(at), box.top, x(at), box.bottom, "#e6e6e6"),
      text(label, x(at), box.bottom + 16),
      second && text(second, x(at), box.bottom + 30, { "font-size": 11, fill: "#58636e" }),
    ]),
    text(xLabel, (box.left + box.right) / 2, height - 6),
    text(yLabel, 12, middle, { transform: `rotate(-90 12 ${middle})` }),
  );
  const legend = html("div", { class: "legend" });
  const pathOf = (points) => points.map((point) => `${x(point.x).toFixed(1)},${y(point.y).toFixed(1)}`).join(" ");
  return {
    node: html("figure", {}, html("figcaption", {}, title), picture, legend),
    line(points, stroke, thickness = 1.5) {
      picture.append(svg("polyline", { points: pathOf(points), fill: "none", stroke, "stroke-width": thickness }));
    },
    upright(at, from, to, stroke, thickness) {
      this.line([{ x: at, y: from }, { x: at, y: to }], stroke, thickness);
    },
    dashes(points, stroke, label) {
      const style = { points: pathOf(points), fill: "none", stroke, "stroke-dasharray": "5 3", class: "threshold" };
      picture.append(svg("polyline", style, svg("title", {}, label)));
    },
    // These points have a `lower` and an `upper`.
    band(points, colour) {
      const edge = (bound) => points.map((point) => ({ x: point.x, y: point[bound] }));
      const outline = [...edge("lower"), ...edge("upper").reverse()];
      picture.append(svg("polygon", { points: pathOf(outline), fill: colour, opacity: 0.15 }));
    },
    dot(point, colour, label, isRing = false) {
      const style = isRing ? { r: 3.2, fill: "white", stroke: colour, "stroke-width": 1.4 } : { r: 2.6, fill: colour };
      picture.append(svg("circle", { cx: x(point.x), cy: y(point.y), ...style }, svg("title", {}, label)));
    },
    key(label, colour) {
      legend.append(html("span", {}, swatch(colour), label));
    },
  };
}
