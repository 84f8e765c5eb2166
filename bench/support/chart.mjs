// Dot plots of times, as SVG. A panel has a row for each thing timed, and a dot for each series on a logarithmic axis.
//   panel  { title, series: [name], colours?, rows: [{ label, times: [ms or undefined], note? }] }

const PANEL_WIDTH = 620;
const LABEL_WIDTH = 185;
const NOTE_WIDTH = 135;
const AXIS_WIDTH = PANEL_WIDTH - LABEL_WIDTH - NOTE_WIDTH;
const ROW_HEIGHT = 19;
/** For a panel's title and legend, and for its axis. */
const [ABOVE_ROWS, BELOW_ROWS] = [52, 40];
const MARGIN = 20;
const CAPTION_HEIGHT = 17;
const MOST_TICKS = 7;
/** About what a character takes in a font of 12 pixels. */
const CHARACTER_WIDTH = 7;
const [INK, FAINT, GRID, STRIPE] = ["#1f2328", "#656d76", "#dde1e6", "#f4f6f8"];
/** From light to dark, as series are often rising sizes. */
const RAMP = ["#f2b134", "#3fb58b", "#2b7bba", "#5b2a86", "#1f2328"];

const escaped = (words) => words.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
const text = (x, y, words, attributes = "") => `<text x="${x}" y="${y}" ${attributes}>${escaped(words)}</text>`;
const line = (x1, y1, x2, y2, colour) => `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${colour}"/>`;
const dot = (x, y, colour) => `<circle cx="${x}" cy="${y}" r="5" fill="${colour}" stroke="#fff"/>`;

function clipped(words, width) {
  const most = Math.floor(width / CHARACTER_WIDTH);
  return words.length > most ? `${words.slice(0, most - 1)}…` : words;
}

function tickLabel(power) {
  if (power >= 3) return `${10 ** (power - 3)} s`;
  return power >= 0 ? `${10 ** power} ms` : `${1000 / 10 ** -power} µs`;
}

/** The powers of ten, in milliseconds, that enclose a panel's times. */
function rangeOf({ rows }) {
  const powers = rows.flatMap(({ times }) => times.filter((ms) => ms > 0).map(Math.log10));
  if (powers.length === 0) return [0, 1];
  return [Math.floor(Math.min(...powers)), Math.floor(Math.max(...powers)) + 1];
}

function* drawPanel(panel) {
  const { title, series, rows, colours = RAMP } = panel;
  const colourOf = (at) => colours[at % colours.length];
  const [low, high] = rangeOf(panel);
  const xOf = (power) => Math.round(LABEL_WIDTH + (AXIS_WIDTH * (power - low)) / (high - low));
  const bottom = ABOVE_ROWS + rows.length * ROW_HEIGHT;

  yield text(0, 16, clipped(title, PANEL_WIDTH * 0.85), 'font-size="13" font-weight="bold"');
  let legendX = LABEL_WIDTH;
  for (const [at, name] of series.entries()) {
    yield dot(legendX, 35, colourOf(at)) + text(legendX + 9, 39, name);
    legendX += 30 + CHARACTER_WIDTH * name.length;
  }
  for (let y = ABOVE_ROWS; y < bottom; y += 2 * ROW_HEIGHT)
    yield `<rect y="${y}" width="${PANEL_WIDTH}" height="${ROW_HEIGHT}" fill="${STRIPE}"/>`;
  for (let power = low; power <= high; power++) {
    yield line(xOf(power), ABOVE_ROWS, xOf(power), bottom, GRID);
    if ((power - low) % Math.ceil((high - low + 1) / MOST_TICKS) === 0)
      yield text(xOf(power), bottom + 14, tickLabel(power), `text-anchor="middle" font-size="11" fill="${FAINT}"`);
  }
  for (const [at, { label, times, note }] of rows.entries()) {
    const y = Math.round(ABOVE_ROWS + (at + 0.5) * ROW_HEIGHT);
    const dots = times.flatMap((ms, its) => (ms > 0 ? [[xOf(Math.log10(ms)), colourOf(its)]] : []));
    const xs = dots.map(([x]) => x);
    yield text(LABEL_WIDTH - 12, y + 4, clipped(label, LABEL_WIDTH), 'text-anchor="end"');
    if (dots.length > 1) yield line(Math.min(...xs), y, Math.max(...xs), y, FAINT);
    for (const [x, colour] of dots) yield dot(x, y, colour);
    if (note) yield text(LABEL_WIDTH + AXIS_WIDTH + 12, y + 4, note, `font-size="11" fill="${FAINT}"`);
  }
}

/** The panels, two abreast, under some lines of caption. */
export function chart(captions, panels) {
  const parts = captions.map((caption, at) => text(MARGIN, MARGIN + 6 + at * CAPTION_HEIGHT, caption));
  let top = MARGIN + captions.length * CAPTION_HEIGHT + 4;
  for (let first = 0; first < panels.length; first += 2) {
    const pair = panels.slice(first, first + 2);
    for (const [at, panel] of pair.entries())
      parts.push(
        `<g transform="translate(${MARGIN + at * (PANEL_WIDTH + MARGIN)} ${top})">`,
        ...drawPanel(panel),
        "</g>",
      );
    top += ABOVE_ROWS + Math.max(...pair.map(({ rows }) => rows.length)) * ROW_HEIGHT + BELOW_ROWS;
  }
  const width = MARGIN + (panels.length > 1 ? 2 : 1) * (PANEL_WIDTH + MARGIN);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}" role="img"`,
    `font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${INK}">`,
    `<title>${escaped(captions[0])}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    "</svg>\n",
  ].join("\n");
}
