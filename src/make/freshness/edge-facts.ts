// Matches the processes of a run of Ninja or Make to the edges that they carried out, and records what each rests on.
import { followersIn, type Edge } from "../../cmake/ninja-graph.js";
import type { LoggedProcess } from "./access-log.js";
import type { EdgeRecords } from "./edge-records.js";
import { listingOf, variableFacts, type Footprint, type Footprints } from "./footprint.js";
import type { Observer } from "./observer.js";
import { isAboutPath, isFolderState, unknowable, type Fact } from "./probes.js";
import { variablesNamedIn } from "./script-variables.js";

export interface BuilderRun {
  /** All that the run's targets involve. */
  readonly edges: readonly Edge[];
  /** The processes that Ninja or Make started. */
  readonly commands: readonly LoggedProcess[];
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
    const own = new Set([...edge.outputs, ...(footprint?.written.keys() ?? [])]);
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
    const variables = variablesNamedIn(edge.command ?? "", scripts, observer).flatMap((name) =>
      variableFacts(name, observer),
    );
    const read = [...unobserved(edge, footprint), ...declared, ...observed, ...facts, ...variables];
    records.set(edge, read, leftBy(edge, footprint, observer));
  }
  const written = new Set(run.commands.flatMap((process) => footprints.writtenBy(process)));
  records.acceptWritten(written);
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
  for (const process of commands) {
    const matched =
      byCommand.get(process.script) ?? footprints.writtenBy(process).flatMap((file) => byOutput.get(file) ?? []);
    for (const edge of new Set(matched)) {
      const earlier = seen.get(edge);
      // Make gives each line of a rule a process of its own.
      seen.set(edge, earlier ? { ...earlier, children: [...earlier.children, process] } : process);
    }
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

/** An undeclared output only has to stay. If it is edited, the edit is somebody's wish. */
function leftBy(edge: Edge, footprint: Footprint | undefined, observer: Observer): Fact[] {
  const others = [...(footprint?.written ?? [])].filter(([file]) => !edge.outputs.includes(file));
  return [
    ...edge.outputs.map((file) => observer.fact("file", file)),
    ...others.map(([file, { wasRead }]) => observer.fact(wasRead ? "file" : "entry", file)),
  ];
}
