import fc from "fast-check";
import t from "tap";
import { dependantsOf, dependencyOrder, unresolvable } from "../../src/workspace/dependency-graph.js";
import { walk } from "../../src/workspace/walk.js";
import { openWorkspace } from "../../src/workspace/open-workspace.js";
import { manifest, rig } from "../support/rig.js";

const graphs = fc.array(fc.uniqueArray(fc.nat(7), { maxLength: 2 }), { minLength: 8, maxLength: 8 });

function reachable(edges, from) {
  const found = new Set(edges[from]);
  for (const node of found) for (const next of edges[node]) found.add(next);
  return found;
}

t.test("in random graphs, dependencies come first, and a cycle is reported exactly when there is one", async (t) => {
  const ws = rig(t);
  for (const edges of fc.sample(graphs, { seed: 1, numRuns: 60 })) {
    for (const [node, next] of edges.entries())
      ws.write({ [`p${node}/manifest.xml`]: manifest(next.map((n) => `p${n}`)) });
    const workspace = openWorkspace({ cwd: ws.root, env: { ...ws.env, TSBUILD_PREFIXES: "" } });
    const numbers = (packages) => packages.map(({ name }) => Number(name.slice(1)));
    const root = workspace.require("p0");
    const above = [...edges.keys()].filter((node) => node !== 0 && reachable(edges, node).has(0));
    t.strictSame(numbers(dependantsOf(workspace, [root])), above);

    const below = new Set([0, ...reachable(edges, 0)]);
    if ([...below].some((node) => reachable(edges, node).has(node))) {
      t.throws(() => dependencyOrder(workspace, [root]), /form a cycle/);
    } else {
      const order = numbers(dependencyOrder(workspace, [root]));
      t.strictSame(order.toSorted(), [...below].sort());
      t.ok(order.every((node, place) => edges[node].every((next) => order.indexOf(next) < place)));
    }
  }
});

t.test(
  "in random graphs, the packages that do not resolve are those that reach a cycle or a missing one",
  async (t) => {
    const ws = rig(t);
    for (const edges of fc.sample(graphs, { seed: 2, numRuns: 40 })) {
      const present = [...edges.keys()].slice(0, -1);
      edges[7] = [];
      for (const node of present) ws.write({ [`p${node}/manifest.xml`]: manifest(edges[node].map((n) => `p${n}`)) });
      const workspace = openWorkspace({ cwd: ws.root, env: { ...ws.env, TSBUILD_PREFIXES: "" } });
      const isBad = (node) => node === 7 || reachable(edges, node).has(node);
      t.strictSame(
        [...unresolvable(workspace, workspace.below(ws.root)).keys()].map(({ name }) => Number(name.slice(1))).sort(),
        present.filter((node) => [...reachable(edges, node)].some(isBad)),
      );
    }
  },
);

t.test("no chain is too long to walk", async (t) => {
  const left = [];
  walk([100_000], (node) => (node > 0 ? [node - 1] : []), { leave: (node) => left.push(node) });
  t.strictSame([left.length, left[0]], [100_001, 0]);
});

t.test("all missing dependencies are reported at once, each with its line and a remedy", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(["rosccp", "base", "cv_bridge"]),
    "base/manifest.xml": manifest(["wheel", "opencv2"]),
    "wheel-master/manifest.xml": manifest(),
  });
  const { stderr, exitCode } = await ws.tsbuild(["make", "arm"], {
    env: { TSBUILD_PREFIXES: "", PKG_CONFIG_LIBDIR: "" },
  });
  t.equal(exitCode, 2);
  t.match(stderr, /arm\/manifest.xml:5: error: arm depends on "rosccp".*\n.*did you mean "roscpp"\?/);
  t.match(stderr, /arm\/manifest.xml:7: .*\n.*apt-get install libcv-bridge-dev/);
  t.match(stderr, /base\/manifest.xml:5: .*\n.*rename .*wheel-master to wheel/);
  t.match(stderr, /base\/manifest.xml:6: .*\n.*apt-get install libopencv-dev/);
});

t.test("a cycle is reported as its chain", async (t) => {
  const ws = rig(t, {
    "top/manifest.xml": manifest(["a"]),
    "a/manifest.xml": manifest(["b"]),
    "b/manifest.xml": manifest(["c"]),
    "c/manifest.xml": manifest(["a"]),
  });
  t.match(await ws.tsbuild(["make", "top"]), {
    exitCode: 2,
    stderr: /c\/manifest.xml:5: error: .*: a -> b -> c -> a\n/,
  });
});
