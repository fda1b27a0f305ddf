const THREE_DIGITS = new Intl.NumberFormat("en", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
const digits = (value) => (value === null ? "–" : THREE_DIGITS.format(value));
const chance = (period) => `${(100 / period).toLocaleString("en", { maximumSignificantDigits: 3 })}%`;
const plain = (value) => value.toLocaleString("en", { maximumSignificantDigits: 6 });

function roundTicks(low, high, smallestStep = 0) {
  const rough = (high - low) / 6 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(smallestStep, power * [1, 2, 5, 10].find((factor) => factor * power >= rough));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

// A chart of discharge from `bottom` to `top`; anything higher runs off it.
// `xTicks` holds [position, label] pairs, each with a second label if wanted.
function chart({ title, xLabel, xRange, xTicks, top, bottom = 0, yLabel = `Discharge (${study.unit})`, width = 480, height = 320 }) {
  const yTop = top * 1.04 || 1;
  const yTicks = roundTicks(bottom, yTop);
  const box = { left: 32 + 7 * Math.max(...yTicks.map((tick) => plain(tick).length)), right: width - 16, top: 10, bottom: height - (xTicks[0]?.[2] ? 56 : 42) };
  const x = (value) => box.left + ((value - xRange[0]) / (xRange[1] - xRange[0])) * (box.right - box.left);
  const y = (value) => box.bottom - ((value - bottom) / (yTop - bottom)) * (box.bottom - box.top);
  const text = (label, atX, atY, anchor, more = {}) =>
    svg("text", { x: atX, y: atY, "text-anchor": anchor, fill: "#333", ...more }, label);
  const rule = (x1, y1, x2, y2, stroke) => svg("line", { x1, y1, x2, y2, stroke });
  const middle = (box.top + box.bottom) / 2;
  const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title },
    yTicks.flatMap((tick) => [
      rule(box.left, y(tick), box.right, y(tick), tick ? "#e6e6e6" : "#333"),
      text(plain(tick), box.left - 6, y(tick) + 4, "end"),
    ]),
    xTicks.flatMap(([tick, label, second]) => [
      rule(x(tick), box.top, x(tick), box.bottom, "#e6e6e6"),
      text(label, x(tick), box.bottom + 16, "middle"),
      ...(second ? [text(second, x(tick), box.bottom + 30, "middle", { "font-size": 10, fill: "#58636e" })] : []),
    ]),
    text(xLabel, (box.left + box.right) / 2, height - 6, "middle"),
    text(yLabel, 12, middle, "middle", { transform: `rotate(-90 12 ${middle})` }));
  const legend = html("div", { class: "legend" });
  const points = (xs, ys) => xs.map((value, index) => `${x(value).toFixed(1)},${y(ys[index]).toFixed(1)}`);
  return {
    node: html("figure", {}, html("figcaption", {}, title), picture, legend),
    line(xs, ys, stroke, thickness = 1.5) {
      picture.append(svg("polyline", { points: points(xs, ys).join(" "), fill: "none", stroke, "stroke-width": thickness }));
    },
    dashes(xs, ys, stroke, label) {
      const style = { points: points(xs, ys).join(" "), fill: "none", stroke, "stroke-dasharray": "5 3", class: "threshold" };
      picture.append(svg("polyline", style, svg("title", {}, label)));
    },
    band(xs, lower, upper, colour) {
      const outline = [...points(xs, lower), ...points(xs, upper).reverse()];
      picture.append(svg("polygon", { points: outline.join(" "), fill: colour, opacity: 0.15 }));
    },
    dots(xs, ys, colour, labels) {
      picture.append(...xs.map((value, index) =>
        svg("circle", { cx: x(value), cy: y(ys[index]), r: 2.6, fill: colour }, svg("title", {}, labels[index]))));
    },
    key(label, colour) {
      legend.append(html("span", {}, html("span", { class: "swatch", style: `background: ${colour}` }), label));
    },
  };
}
