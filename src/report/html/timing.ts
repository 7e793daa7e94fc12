import type { RunRecord, Span } from "../recording.js";
import { actionName, byPackage, duration, lanesOf, type Stage } from "../timeline.js";
import { markup, section, timeText, type Markup } from "./markup.js";

const ROOMY_ROWS = 30;
const MAX_TICKS = 10;

function tooltip(span: Span): string {
  return `${actionName(span)}, ${timeText(duration([span]))}, ${span.status}`;
}

function classesOf({ action, status }: Span): string {
  return `${action.step} ${status}`;
}

export function timelineSection({ spans, milliseconds }: RunRecord, path: readonly Stage[]): Markup {
  if (spans.length === 0) return section("Timeline", "No action was run.", undefined);
  const percent = (time: number): number => (100 * time) / milliseconds;
  const bar = (span: Span): Markup =>
    markup`<i class="${classesOf(span)}" style="left:${percent(span.start)}%;width:${percent(duration([span]))}%" title="${tooltip(span)}"></i>`;
  const critical = new Set(path.map(({ pkg }) => pkg));
  const row = (name: string, lane: readonly Span[]): Markup =>
    markup`<div class="row${critical.has(name) && " critical"}"><span title="${name}">${name}</span><div class="lane">${lane.map(bar)}</div></div>\n`;
  const rows = [...byPackage(spans)].flatMap(([name, own]) =>
    lanesOf(own).map((lane, index) => row(index === 0 ? name : "", lane)),
  );
  const isDense = rows.length > ROOMY_ROWS;
  // Where the packages do not fit on a screen, the jobs still show the whole run at once.
  const jobs =
    isDense && markup`<div class="jobs">${lanesOf(spans).map((lane, index) => row(`job ${index + 1}`, lane))}</div>`;
  const tick = tickFor(milliseconds);
  const ticks = Array.from(
    { length: Math.floor(milliseconds / tick + 0.5) },
    (_, index) => markup`<span>${(index * tick) / 1000} s</span>`,
  );
  const kinds = new Set(
    spans.flatMap(({ action, status }) => (status === "success" ? action.step : [action.step, status])),
  );
  const legend = [...kinds].map((kind) => markup`<span><i class="${kind}"></i>${kind}</span> `);
  return section(
    "Timeline",
    "Each bar is an action. Point at one for its name and time.",
    markup`<p class="legend">${legend}</p>
<div class="scroll${isDense && " dense"}" style="--tick:${percent(tick)}%">
<div class="row axis"><span></span><div class="lane">${ticks}</div></div>\n${jobs}${rows}</div>`,
  );
}

/** A round number of milliseconds between the lines of the axis. */
function tickFor(milliseconds: number): number {
  const least = Math.max(milliseconds / MAX_TICKS, 1);
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
}

export function criticalPathSection(path: readonly Stage[]): Markup {
  if (path.length === 0) return section("Critical path", "There is none, since no action was run.", undefined);
  const slowest = Math.max(...path.map(({ spans }) => duration(spans)));
  const part = (span: Span): Markup =>
    markup`<i class="${classesOf(span)}" style="width:${(100 * duration([span])) / slowest}%" title="${tooltip(span)}"></i>`;
  const rows = path.map(
    ({ pkg, test, spans }) =>
      markup`<tr><td>${pkg}${test !== undefined && `: test ${test}`}</td><td class="number">${timeText(duration(spans))}</td><td class="wide"><div class="stack">${spans.map(part)}</div></td></tr>\n`,
  );
  return section(
    "Critical path",
    "The longest chain of work in which each part had to wait for the one before.",
    markup`<div class="scroll"><table><tr><th>Package</th><th class="number">Time</th><th>Actions</th></tr>\n${rows}</table></div>`,
  );
}
