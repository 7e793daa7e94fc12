import type { Plan, PlannedPackage } from "../../make/plan.js";
import type { RunRecord } from "../recording.js";
import type { Stage } from "../timeline.js";
import { markup, section, type Markup } from "./markup.js";
import { statusOf } from "./outcomes.js";

const PAGE_WIDTH = 1100;
const BOX_HEIGHT = 26;
const GAP = 12;
const LEVEL_GAP = 30;
const CHARACTER_WIDTH = 7.3;
const LONGEST_LABEL = 40;
const ROOMY_BOXES = 60;

/** `x` is the middle, and `y` the top. */
interface Box {
  readonly planned: PlannedPackage;
  readonly x: number;
  readonly y: number;
}

export function graphSection(record: RunRecord, path: readonly Stage[]): Markup | undefined {
  const { boxes, height } = layOut(shownPackages(record.plan));
  if (boxes.size === 0) return undefined;
  const chain = path.filter(({ test }) => test === undefined).map(({ pkg }) => pkg);
  const edgesOf = (to: Box): Markup[] =>
    to.planned.after.flatMap(({ name }) => {
      const from = boxes.get(name);
      const isCritical = chain.includes(name) && chain[chain.indexOf(name) + 1] === to.planned.pkg.name;
      return from ? edge(from, to, isCritical) : [];
    });
  // Edges are drawn under all boxes, and again in their package's group, where they show while it is pointed at.
  const nodes = [...boxes].map(([name, box]) => {
    const { status, words } = statusOf(record, name);
    const needs = box.planned.after.map((pkg) => pkg.name).join(", ");
    const width = widthOf(box.planned);
    return markup`<g class="${status}${chain.includes(name) && " critical"}"><title>${name}: ${words}${needs && `\ndepends on ${needs}`}</title>${edgesOf(box)}<rect x="${box.x - width / 2}" y="${box.y}" width="${width}" height="${BOX_HEIGHT}" rx="6"/><text x="${box.x}" y="${box.y + BOX_HEIGHT / 2}">${labelOf(box.planned)}</text></g>\n`;
  });
  return section(
    "Dependency graph",
    "A package stands below those that it depends on. The critical path is purple. Point at a package to trace its edges.",
    markup`<div class="scroll${boxes.size > ROOMY_BOXES && " dense"}"><svg role="img" aria-label="Dependency graph" width="${PAGE_WIDTH}" viewBox="${-PAGE_WIDTH / 2} 0 ${PAGE_WIDTH} ${height}">\n${[...boxes.values()].map(edgesOf)}\n${nodes}</svg></div>`,
  );
}

/** What installed packages depend on in turn would only crowd the picture. */
function shownPackages(plan: Plan): Plan {
  const needed = new Set(plan.flatMap(({ after }) => after));
  return plan.filter(({ pkg, requested }) => requested || pkg.origin === "source" || needed.has(pkg));
}

/** Puts each package one level below its deepest dependency, and near the middle of them, so that few edges cross. */
function layOut(plan: Plan): { boxes: Map<string, Box>; height: number } {
  const depths = new Map<string, number>();
  const levels: PlannedPackage[][] = [];
  for (const planned of plan) {
    const depth = Math.max(0, ...planned.after.map(({ name }) => (depths.get(name) ?? -1) + 1));
    depths.set(planned.pkg.name, depth);
    (levels[depth] ??= []).push(planned);
  }

  const boxes = new Map<string, Box>();
  const pull = ({ after }: PlannedPackage): number =>
    after.reduce((sum, { name }) => sum + (boxes.get(name)?.x ?? 0), 0) / (after.length || 1);
  let y = GAP;
  for (const level of levels) {
    for (const row of wrap(level.sort((a, b) => pull(a) - pull(b)))) {
      const taken = row.reduce((sum, planned) => sum + widthOf(planned), 0);
      const gap = Math.min((PAGE_WIDTH - taken) / row.length, 5 * GAP);
      let left = -(taken + gap * (row.length - 1)) / 2;
      for (const planned of row) {
        boxes.set(planned.pkg.name, { planned, x: left + widthOf(planned) / 2, y });
        left += widthOf(planned) + gap;
      }
      y += BOX_HEIGHT + GAP;
    }
    y += LEVEL_GAP - GAP;
  }
  return { boxes, height: y - LEVEL_GAP + GAP };
}

/** Breaks a level that is wider than the page into rows. */
function wrap(level: readonly PlannedPackage[]): PlannedPackage[][] {
  const rows: PlannedPackage[][] = [];
  let room = 0;
  for (const planned of level) {
    const needed = widthOf(planned) + GAP;
    if (needed > room) {
      rows.push([]);
      room = PAGE_WIDTH;
    }
    rows.at(-1)?.push(planned);
    room -= needed;
  }
  return rows;
}

function edge(from: Box, to: Box, isCritical: boolean): Markup {
  const top = from.y + BOX_HEIGHT;
  const middle = (top + to.y) / 2;
  return markup`<path${isCritical && markup` class="critical"`} d="M${from.x} ${top}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${to.y}"/>`;
}

function labelOf({ pkg: { name } }: PlannedPackage): string {
  return name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
}

function widthOf(planned: PlannedPackage): number {
  return labelOf(planned).length * CHARACTER_WIDTH + 2 * GAP;
}
