import fc from "fast-check";
import t from "tap";
import { criticalPath, duration, lanesOf } from "../../src/report/timeline.js";

const SETTINGS = { seed: 1, numRuns: 200 };
const span = (pkg, start, length, step = "compile") => ({ action: { pkg, step }, start, end: start + length });

t.test("lanes hold every span, with no overlap, and are as few as can be", async (t) => {
  const spans = fc
    .array(fc.tuple(fc.nat(50), fc.integer({ min: 1, max: 20 })), { maxLength: 30 })
    .map((pairs) => pairs.map(([start, length]) => span("arm", start, length)).sort((a, b) => a.start - b.start));
  const holds = (all) => {
    const lanes = lanesOf(all);
    const atOnce = all.map(({ start }) => all.filter((each) => each.start <= start && start < each.end).length);
    return (
      lanes.flat().length === all.length &&
      lanes.length === Math.max(0, ...atOnce) &&
      lanes.every((lane) => lane.slice(1).every(({ start }, index) => lane[index].end <= start))
    );
  };
  t.doesNotThrow(() => fc.assert(fc.property(spans, holds), SETTINGS));
});

t.test("the critical path is a chain of dependencies, and none is longer", async (t) => {
  const graphs = fc.array(fc.record({ time: fc.nat(9), needs: fc.array(fc.nat(), { maxLength: 3 }) }), {
    maxLength: 9,
  });
  const holds = (nodes) => {
    const needs = (index) => (index === 0 ? [] : nodes[index].needs.map((each) => each % index));
    const longestTo = (index) => nodes[index].time + Math.max(0, ...needs(index).map(longestTo));
    const named = (index) => ({ name: String(index) });
    const path = criticalPath({
      plan: nodes.map((_, index) => ({ pkg: named(index), after: needs(index).map(named) })),
      spans: nodes.map(({ time }, index) => span(String(index), 0, time)),
    });
    return (
      duration(path.flatMap(({ spans }) => spans)) === Math.max(0, ...nodes.map((_, index) => longestTo(index))) &&
      path.slice(1).every(({ pkg }, index) => needs(Number(pkg)).includes(Number(path[index].pkg)))
    );
  };
  t.doesNotThrow(() => fc.assert(fc.property(graphs, holds), SETTINGS));
});

t.test("the longest test ends the critical path", async (t) => {
  const path = criticalPath({
    plan: ["arm", "leg"].map((name) => ({ pkg: { name }, after: [] })),
    spans: [span("arm", 0, 5), span("leg", 0, 1), span("arm", 5, 2, "test"), span("leg", 5, 9, "test")],
  });
  t.same(
    path.map(({ pkg, spans }) => [pkg, duration(spans)]),
    [
      ["arm", 5],
      ["leg", 9],
    ],
  );
});
