// A run's results as text and as a chart. docs/benchmarks.md describes the results, which are also its JSON.
import { chart } from "../support/chart.mjs";
import { describeMachine, duration, figure, whole } from "../support/figures.mjs";

const NAME_WIDTH = 28;
const CELL_WIDTH = 18;
/** Samples whose middle half spans more than this share of their median are marked. */
const NOISY_SPREAD = 0.2;

const line = (name, cells) => name.padEnd(NAME_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join("");
const labelOf = ({ contender, isSoftware }) => (isSoftware ? `${contender} (software)` : contender);

function cellText({ status, ms, samples }) {
  if (status !== "timed") return status;
  const sorted = samples.toSorted((a, b) => a - b);
  const quarter = sorted.length >> 2;
  return `${sorted.at(-1 - quarter) - sorted[quarter] > NOISY_SPREAD * ms ? "~" : ""}${duration(ms)}`;
}

export function captionsOf({ machine, adapter, rowOrBytesPerSecond, budgetMs }) {
  const software = adapter?.isSoftware ? ". It is software: its times say nothing about a GPU" : "";
  return [
    `cfpq benchmarks: the median time of a run, within a budget of ${duration(budgetMs)}`,
    describeMachine(machine),
    adapter && `WebGPU adapter: ${adapter.name}${software}`,
    rowOrBytesPerSecond && `Row-OR bandwidth of one WebAssembly thread: ${figure(rowOrBytesPerSecond / 1e9)} GB/s`,
  ].filter(Boolean);
}

export function tableHead({ name, title, kind, problems }) {
  const sizes = problems[0].size ? (kind === "query" ? "vertices" : "rows") : "";
  return `\n[${name}] ${title}\n${line(
    sizes,
    problems.map(({ label }) => label),
  )}`;
}

export function rowText(row) {
  const lines = [line(labelOf(row), row.cells.map(cellText))];
  const detail = (name, values) =>
    values.some(Boolean) &&
    lines.push(
      line(
        `  ${name}`,
        values.map((value) => value ?? ""),
      ),
    );
  detail(
    "share of row-OR bandwidth",
    row.cells.map(({ bandwidthShare }) => bandwidthShare && `${figure(100 * bandwidthShare)}%`),
  );
  if (row.contender === "auto")
    detail(
      "chose",
      row.cells.map(({ answer }) => answer?.ran),
    );
  return lines.join("\n");
}

function checkText({ checkedBy, agreeing }) {
  if (checkedBy === "oracle") return checkedBy;
  return agreeing > 1 ? `${agreeing} that agree` : "nothing";
}

/** The expected answers, and why any contender has no time. */
export function tableFoot({ problems, rows }) {
  const reasons = rows.flatMap(({ contender, cells }) => {
    const explained = cells.filter(({ reason }, at) => reason && cells[at - 1]?.status !== cells[at].status);
    return explained.map(({ status, reason }) => `  ${contender}, ${status}: ${reason}`);
  });
  return [
    line(
      "pairs",
      problems.map(({ pairs }) => (pairs === undefined ? "unknown" : whole(pairs))),
    ),
    line("checked by", problems.map(checkText)),
    ...reasons,
  ].join("\n");
}

function noteOf({ cells }, problems) {
  const at = cells.findIndex(({ status }) => status !== "timed");
  if (at > 0) return `${cells[at].status} at ${problems[at].label}`;
  if (at === 0) return cells[0].status;
  const { bandwidthShare } = cells.at(-1);
  return bandwidthShare && `${figure(100 * bandwidthShare)}% of bandwidth`;
}

export const chartOf = (results) =>
  chart(
    captionsOf(results),
    results.tables.map(({ title, problems, rows }) => ({
      title,
      series: problems.flatMap(({ size, label }) => (size ? [`n = ${label}`] : [])),
      rows: rows.map((row) => ({
        label: labelOf(row),
        times: row.cells.map(({ ms }) => ms),
        note: noteOf(row, problems),
      })),
    })),
  );
