// Turns samples into medians, ratios and verdicts, and those into Markdown.
import { availableParallelism, cpus, loadavg, release, totalmem, type } from "node:os";
import type { Figure, Quantity, Row } from "./rows.js";
import { JOBS } from "./tools.js";

export class Samples {
  readonly #values = new Map<string, number[]>();

  of({ workload, phase, tool }: Quantity): number[] {
    const key = `${workload} ${phase} ${tool}`;
    const values = this.#values.get(key) ?? [];
    this.#values.set(key, values);
    return values;
  }

  readonly median = (quantity: Quantity): number => {
    const sorted = this.of(quantity).toSorted((a, b) => a - b);
    const middle = (sorted.length - 1) / 2;
    return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
  };
}

export interface RowResult {
  readonly name: string;
  readonly measured: readonly (Quantity & { median: number; samples: readonly number[] })[];
  /** `value` and `met` are null where a tool was left out or failed. */
  readonly figures: readonly { name: string; value: number | null; target: string | null; met: boolean | null }[];
}

export function resultOf({ name, quantities, figures }: Row, samples: Samples): RowResult {
  return {
    name,
    measured: quantities
      .filter((quantity) => samples.of(quantity).length > 0)
      .map((quantity) => ({ ...quantity, median: samples.median(quantity), samples: samples.of(quantity) })),
    figures: figures.map((figure) => {
      const value = figure.value(samples.median);
      return {
        name: figure.name,
        value: Number.isNaN(value) ? null : value,
        target: figure.target?.join(" ") ?? null,
        met: Number.isNaN(value) || !figure.target ? null : meets(value, figure.target),
      };
    }),
  };
}

function meets(value: number, [relation, limit]: NonNullable<Figure["target"]>): boolean {
  return { ">": value > limit, ">=": value >= limit, "<": value < limit, "<=": value <= limit }[relation];
}

export function describeMachine() {
  return {
    processor: cpus()[0]?.model ?? "unknown processor",
    cores: availableParallelism(),
    gibibytes: Math.round(totalmem() / 2 ** 30),
    system: `${type()} ${release()}`,
    node: process.version,
    loadAtStart: loadavg()[0] ?? 0,
  };
}

export function markdown(
  results: readonly RowResult[],
  machine: ReturnType<typeof describeMachine>,
  runs: number,
): string {
  const digits = (value: number): string => String(Number(value.toPrecision(3)));
  const medians = results.map(({ name, measured }) => [
    name,
    measured
      .map(({ workload, phase, tool, median }) => {
        const which = workload === measured[0]?.workload ? "" : ` (${workload})`;
        return `${tool}${which} ${digits(median)} ${phase === "memory" ? "MB" : "s"}`;
      })
      .join(", "),
  ]);
  const verdicts = results.flatMap(({ name, figures }) =>
    figures.map(({ name: figure, value, target, met }) => [
      name,
      `${value === null ? "?" : digits(value)} ${figure}`,
      target ?? "",
      value === null ? "not measured" : met === null ? "" : met ? "yes" : "NO",
    ]),
  );
  const { processor, cores, gibibytes, system, node, loadAtStart } = machine;
  return [
    `${processor}, ${cores} cores, ${gibibytes} GiB, ${system}, Node ${node}, load ${loadAtStart} at the start.`,
    `${JOBS} jobs; medians of ${runs} ${runs === 1 ? "run" : "runs"}, with short commands repeated in each.\n`,
    table([["row", "medians"], ...medians]),
    table([["row", "tsbuild", "target", "met"], ...verdicts]),
  ].join("\n");
}

function table([head = [], ...body]: readonly (readonly string[])[]): string {
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((cells) => cells[column]?.length ?? 0)));
  return [head, widths.map((width) => "-".repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |\n`)
    .join("");
}
