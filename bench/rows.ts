// The lines of the table: what each one measures, and the targets that it is held to.
import type { Phase } from "./measure.js";
import { BUILDERS, type Tool } from "./tools.js";

export interface Quantity {
  readonly workload: string;
  readonly phase: Phase;
  readonly tool: Tool;
}

/** A quantity's median, or NaN where it was not measured. */
export type Medians = (quantity: Quantity) => number;

export interface Figure {
  readonly name: string;
  readonly value: (medians: Medians) => number;
  /** A figure with no target is there to explain the others. */
  readonly target?: readonly [relation: ">" | ">=" | "<" | "<=", limit: number];
}

export interface Row {
  readonly name: string;
  readonly quantities: readonly Quantity[];
  readonly figures: readonly Figure[];
}

type Target = Figure["target"];

const ORCHESTRATORS = BUILDERS.filter((tool) => tool !== "floor");

/** A row of one workload and phase. */
function row(
  name: string,
  [workload, phase]: readonly [string, Phase],
  tools: readonly Tool[],
  figures: readonly (readonly [name: string, value: (median: (tool: Tool) => number) => number, target: Target])[],
): Row {
  return {
    name,
    quantities: tools.map((tool) => ({ workload, phase, tool })),
    figures: figures.map(([figure, value, target]) => ({
      name: figure,
      value: (medians) => value((tool) => medians({ workload, phase, tool })),
      target,
    })),
  };
}

function speedOver(other: Tool, target: Target) {
  return [`times ${other}'s speed`, (of: (tool: Tool) => number) => of(other) / of("tsbuild"), target] as const;
}

function timeOver(other: Tool, target: Target) {
  return [`times ${other}'s time`, (of: (tool: Tool) => number) => of("tsbuild") / of(other), target] as const;
}

function growthRow(phase: Phase, tools: readonly Tool[]): Row {
  const [small, large] = ["layered-30", "layered-300"];
  return {
    name: `layered-300-${phase}`,
    quantities: tools.flatMap((tool) => [large, small].map((workload) => ({ workload, phase, tool }))),
    figures: tools.map((tool) => ({
      name: `times ${tool}'s time for ${small}`,
      value: (medians) => medians({ workload: large, phase, tool }) / medians({ workload: small, phase, tool }),
      target: tool === "tsbuild" ? ["<=", 11] : undefined,
    })),
  };
}

function decayRow(): Row {
  const first = (workload: string): Quantity => ({ workload, phase: "cold", tool: "tsbuild" });
  const [decayed, sound] = [first("decayed-8"), first("sound-8")];
  const value = (medians: Medians): number => medians(decayed) / medians(sound);
  return {
    name: "decayed-8",
    quantities: [decayed, sound],
    figures: [{ name: "times its time without the decay", value, target: ["<=", 1.2] }],
  };
}

export const rows: readonly Row[] = [
  row("layered-30-cold", ["layered-30", "cold"], BUILDERS, [
    speedOver("rosmake", [">=", 4]),
    speedOver("catkin_make", [">", 1]),
    timeOver("floor", ["<=", 1.2]),
  ]),
  row("layered-30-no-op", ["layered-30", "no-op"], ORCHESTRATORS, [
    speedOver("rosmake", [">=", 100]),
    speedOver("catkin_make", [">=", 1.5]),
  ]),
  row("layered-30-edit", ["layered-30", "edit"], BUILDERS, [timeOver("catkin_make", ["<=", 1])]),
  row("chain-6", ["chain-6", "cold"], ["tsbuild", "floor"], [timeOver("floor", ["<=", 1.15])]),
  decayRow(),
  row("messages-cold", ["messages", "cold"], ORCHESTRATORS, [speedOver("rosmake", [">=", 81])]),
  row("messages-no-op", ["messages", "no-op"], ORCHESTRATORS, [speedOver("rosmake", [">=", 100])]),
  row("robot-cold", ["robot", "cold"], ORCHESTRATORS, [speedOver("rosmake", [">=", 3.4])]),
  row("robot-no-op", ["robot", "no-op"], ORCHESTRATORS, [speedOver("rosmake", [">=", 60])]),
  row("pack", ["robot", "pack"], ["tsbuild", "rospack"], [speedOver("rospack", [">=", 3])]),
  row("rostest", ["rostest", "run"], ["tsbuild", "rostest"], [speedOver("rostest", [">=", 2])]),
  growthRow("cold", ["tsbuild", "floor"]),
  growthRow("no-op", ["tsbuild"]),
  row(
    "layered-300-memory",
    ["layered-300", "memory"],
    ["tsbuild"],
    [["MB at most", (of) => of("tsbuild"), ["<", 200]]],
  ),
  row("plan", ["layered-5000", "plan"], ["tsbuild", "node"], [timeOver("node", ["<", 15])]),
];
