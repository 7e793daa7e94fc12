// Matches the processes of a run of Ninja or Make to the edges that they carried out, and records what each rests on.
import { followersIn, type Edge } from "../../cmake/ninja-graph.js";
import { withDescendants, type LoggedProcess } from "./access-log.js";
import type { EdgeRecords } from "./edge-records.js";
import { listingOf, variableFacts, type Footprint, type Footprints } from "./footprint.js";
import type { Observer } from "./observer.js";
import { isAboutPath, isFolderState, unknowable, type Fact } from "./probes.js";
import { variablesNamedIn } from "./script-variables.js";

export interface BuilderRun {
  /** All that the run's targets involve. */
  readonly edges: readonly Edge[];
  /** The processes that Ninja or Make started. Those of one list may be lines of one rule. */
  readonly commands: readonly (readonly LoggedProcess[])[];
  readonly footprints: Footprints;
  readonly began: number;
  /** Edges that are known to have run, whether or not they were seen to. */
  readonly certain: readonly Edge[];
  /** What an edge is known to rest on besides: the headers that its compiler named, for one. */
  readonly reported: (edge: Edge) => { readonly files: readonly string[]; readonly facts: readonly Fact[] };
}

/** Returns the edges that ran, and the identities of the files that were seen to be written. */
export function recordRun(
  run: BuilderRun,
  records: EdgeRecords,
  observer: Observer,
): { ran: Edge[]; written: Set<string> } {
  const { footprints } = run;
  const seen = matchCommands(run);
  const followersOf = followersIn(run.edges);
  const ran = [...new Set([...seen.keys(), ...run.certain])];

  for (const edge of ran) {
    const missing = edge.outputs.find((file) => observer.state(file) === undefined);
    if (edge.kind === "command" && missing !== undefined) {
      records.setAlwaysRun(edge, missing);
      continue;
    }
    const process = seen.get(edge);
    const footprint = process && footprints.of(process);
    const left = leftBy(edge, footprint, records.leftBefore(edge), observer);
    const own = new Set(left.map(({ subject }) => subject));
    // A command that looks over the whole package also sees what is made from its own output.
    if (edge.kind === "command")
      for (const { outputs } of followersOf([edge])) outputs.forEach((file) => own.add(file));
    const observed = (footprint?.read ?? []).filter((fact) => fact.kind !== "file" || !own.has(fact.subject));

    const { files, facts } = run.reported(edge);
    const known = new Set(observed.filter(isAboutPath).map(({ subject }) => subject));
    const declared = [...edge.inputs, ...files].flatMap((file) => {
      if (isFolderState(observer.state(file))) return listingOf(file, observer);
      return known.has(file) || own.has(file) ? [] : observer.fileReadSince(process?.startedAt ?? run.began, file);
    });
    const scripts = edge.kind === "command" ? observed : [];
    const variables = variablesNamedIn(commandOf(edge, process), scripts, observer).flatMap((name) =>
      variableFacts(name, observer),
    );
    const read = [...unobserved(edge, footprint), ...declared, ...observed, ...facts, ...variables];
    records.set(edge, read, left);
  }
  const written = new Set(run.commands.flat().flatMap((process) => footprints.writtenBy(process)));
  records.acceptWritten(new Set([...written, ...footprints.touched]));
  for (const edge of run.edges.filter(({ kind }) => kind === "command")) {
    const later = [...followersOf([edge])].flatMap((each) => (each === edge ? [] : (seen.get(each) ?? [])));
    records.acceptLater(edge, new Set(later.flatMap((process) => footprints.writtenBy(process))));
  }
  return { ran, written };
}

function matchCommands({ edges, commands, footprints }: BuilderRun): Map<Edge, LoggedProcess> {
  const byCommand = new Map<string | undefined, Edge[]>();
  for (const edge of edges)
    byCommand.set(edge.command, [...(edge.command ? (byCommand.get(edge.command) ?? []) : []), edge]);
  byCommand.delete(undefined);
  const byOutput = new Map(
    edges.flatMap((edge) =>
      edge.command ? [] : edge.outputs.map((file) => [footprints.identity(file), edge] as const),
    ),
  );

  const seen = new Map<Edge, LoggedProcess>();
  const credit = (edge: Edge, process: LoggedProcess): void => {
    const earlier = seen.get(edge);
    seen.set(edge, earlier ? { ...earlier, children: [...earlier.children, process] } : process);
  };
  for (const lines of commands) {
    const matches = lines.map(
      (process) =>
        byCommand.get(process.script) ?? footprints.writtenBy(process).flatMap((file) => byOutput.get(file) ?? []),
    );
    // A line that writes no output may belong to any of the custom commands around it.
    const around = matches.flat().filter(({ kind }) => kind === "command");
    lines.forEach((process, index) => {
      for (const edge of new Set(matches[index]?.length ? matches[index] : around)) credit(edge, process);
    });
  }
  return seen;
}

/** A compiler reports its headers itself, so it may do without being observed. */
function unobserved(edge: Edge, footprint: Footprint | undefined): Fact[] {
  if (edge.kind === "compile") return [];
  return (footprint?.unobserved ?? [`the command for ${edge.outputs[0]}`]).map((each) =>
    unknowable("unobserved", each),
  );
}

function commandOf(edge: Edge, process: LoggedProcess | undefined): string {
  if (edge.kind !== "command" || process === undefined) return edge.command ?? "";
  return [edge.command, ...withDescendants([process]).map(({ script }) => script)].join(" ");
}

/**
 * An undeclared output only has to stay, unless the command goes on to use it. If it is edited, the edit is somebody's
 * wish. It remains an output when a later run finds it right, and only reads it.
 */
function leftBy(edge: Edge, footprint: Footprint | undefined, before: readonly Fact[], observer: Observer): Fact[] {
  const kinds = new Map(
    before.flatMap(({ kind, subject }) => (observer.state(subject) ? [[subject, kind] as const] : [])),
  );
  for (const [file, { wasRead }] of footprint?.written ?? []) kinds.set(file, wasRead ? "file" : "entry");
  for (const file of edge.outputs) kinds.set(file, "file");
  return [...kinds].map(([file, kind]) => observer.fact(kind, file));
}
