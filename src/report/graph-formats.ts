import type { Package } from "../workspace/package.js";

export interface GraphNode {
  readonly name: string;
  readonly origin: Package["origin"] | "missing";
  /** The names of other nodes. */
  readonly dependencies: readonly string[];
}

/** Dependencies come before their dependants. */
export type Graph = readonly GraphNode[];

export const graphFormats = { text: graphText, dot: graphDot, mermaid: graphMermaid } as const;

/** A tree under each package that nothing else needs. `(*)` marks one whose dependencies are shown above. */
function graphText(graph: Graph): string {
  const nodes = new Map(graph.map((node) => [node.name, node]));
  const needed = new Set(graph.flatMap(({ dependencies }) => dependencies));
  const shown = new Set<string>();
  const lines: string[] = [];
  // What is left after the tops lies on a cycle.
  for (const top of [...graph.filter(({ name }) => !needed.has(name)), ...graph.toReversed()]) {
    const pending = shown.has(top.name) ? [] : [{ name: top.name, lead: "", indent: "" }];
    for (let row = pending.pop(); row !== undefined; row = pending.pop()) {
      const { name, lead, indent } = row;
      const { origin = "missing", dependencies = [] } = nodes.get(name) ?? {};
      const isRepeat = shown.has(name) && dependencies.length > 0;
      lines.push(`${lead}${name}${origin === "source" ? "" : ` (${origin})`}${isRepeat ? " (*)" : ""}\n`);
      shown.add(name);
      for (const [index, child] of (isRepeat ? [] : dependencies).toReversed().entries()) {
        const [branch, stem] = index === 0 ? ["└── ", "    "] : ["├── ", "│   "];
        pending.push({ name: child, lead: indent + branch, indent: indent + stem });
      }
    }
  }
  return lines.join("");
}

const dotStyles: Readonly<Record<GraphNode["origin"], string>> = {
  source: "",
  installed: " [color=gray50, fontcolor=gray50]",
  builtin: " [color=gray50, fontcolor=gray50, style=dashed]",
  missing: " [color=red, fontcolor=red, style=dashed]",
};

function graphDot(graph: Graph): string {
  const quoted = (name: string): string => `"${name.replace(/["\\]/g, "\\$&")}"`;
  return [
    "digraph packages {",
    "  node [shape=box];",
    ...graph.map(({ name, origin }) => `  ${quoted(name)}${dotStyles[origin]};`),
    ...graph.flatMap(({ name, dependencies }) => dependencies.map((each) => `  ${quoted(name)} -> ${quoted(each)};`)),
    "}\n",
  ].join("\n");
}

const mermaidStyles = {
  installed: "stroke:#888,color:#888",
  builtin: "stroke:#888,color:#888,stroke-dasharray:4",
  missing: "stroke:#d00,color:#d00,stroke-dasharray:4",
};

const MERMAID_KEYWORD =
  /^(end|graph|flowchart|subgraph|class|classDef|style|linkStyle|click|call|href|default|interpolate|[ox])$/;

function graphMermaid(graph: Graph): string {
  // A name serves as its own identifier where Mermaid allows it, which keeps the text readable.
  const isPlain = (name: string): boolean => /^[a-z]\w*$/i.test(name) && !MERMAID_KEYWORD.test(name);
  const ids = new Map(graph.map(({ name }, index) => [name, isPlain(name) ? name : `_${index}`]));
  const label = (name: string): string => name.replace(/[^\p{L}\p{N} _.+-]/gu, (each) => `#${each.codePointAt(0)};`);
  return [
    "graph TD",
    ...graph.map(
      ({ name, origin }) => `  ${ids.get(name)}["${label(name)}"]${origin === "source" ? "" : `:::${origin}`}`,
    ),
    ...graph.flatMap(({ name, dependencies }) => dependencies.map((each) => `  ${ids.get(name)} --> ${ids.get(each)}`)),
    ...Object.entries(mermaidStyles)
      .filter(([origin]) => graph.some((node) => node.origin === origin))
      .map(([origin, style]) => `  classDef ${origin} ${style}`),
    "",
  ].join("\n");
}
