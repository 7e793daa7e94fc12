// The readers of messages, against what the compilers and linkers of this machine print.
import path from "node:path";
import t from "tap";
import { compilerMessages } from "../../src/compilers/compiler-output.js";
import { linkerMessages } from "../../src/compilers/linker-output.js";
import { rig } from "../support/rig.js";

const env = { LC_ALL: "C" };
const short = (places) => places.map(({ file, line }) => `${path.basename(file)}:${line}`);

for (const compiler of ["g++", "clang++"]) {
  t.test(`${compiler}'s messages have their places, options and chains`, async (t) => {
    const ws = rig(t, {
      "a b/inner.h": "#define CALL lost()\ntemplate <class T> int f(T t) { return t.x; }\nint early = unknown;\n",
      "a b/outer.h": '\n#include "inner.h"\n',
      "a b/main.cpp": [
        '#include "outer.h"',
        "int a = f(1);",
        'int b = CALL; const char* text = "x.c:1:2: error: not one";',
        "void g() { int idle; }",
        "int c = 1",
        "int d;",
      ].join("\n"),
    });
    const flags = ["-fsyntax-only", "-Werror=unused-variable", "-fdiagnostics-parseable-fixits"];
    const { stderr } = await ws.exec([compiler, ...flags, "a b/main.cpp"], { env });
    const messages = compilerMessages(stderr, ws.root);
    const about = (word) => messages.find(({ text }) => text.includes(word));
    t.has(about("unknown"), {
      severity: "error",
      file: ws.at("a b/inner.h"),
      line: 3,
      column: 13,
      code: "int early = unknown;",
    });
    t.strictSame(short(about("unknown").includedFrom), ["outer.h:2", "main.cpp:1"]);
    t.strictSame(short(about("member").instantiatedFrom), ["main.cpp:2"]);
    t.strictSame(short(about("lost").expandedFrom.slice(-1)), ["main.cpp:3"]);
    t.equal(about("not one"), undefined);

    ws.write({ "w.cpp": "void g() { int idle; }\nstruct S {}\n" });
    const [semicolon, idle] = compilerMessages(
      (await ws.exec([compiler, ...flags, "w.cpp"], { env })).stderr,
      ws.root,
    ).sort((a, b) => b.line - a.line);
    t.has(idle, { text: "unused variable 'idle'", option: "-Wunused-variable", promoted: true });
    t.has(semicolon.fixIts, [{ start: { line: 2, column: 12 }, text: ";" }]);
  });
}

t.test("GNU ld, gold and lld give the same problems", async (t) => {
  const ws = rig(t, { "a.cpp": "namespace s { void f(int); }\nint n = 1;\nint main() { s::f(1); }", "b.c": "int n;" });
  await ws.exec(["gcc", "-g", "-c", ws.at("a.cpp"), "b.c"]);
  for (const linker of ["bfd", "gold", "lld"]) {
    const first = async (...args) =>
      linkerMessages((await ws.exec(["gcc", `-fuse-ld=${linker}`, "a.o", ...args], { env })).stderr, ws.root)[0];
    t.has(await first(), { file: ws.at("a.cpp"), line: 3, link: { kind: "undefined", name: "s::f(int)" } }, linker);
    const { link } = await first("b.o");
    t.strictSame(
      { ...link, files: link.files.toSorted() },
      { kind: "duplicate", name: "n", files: [ws.at("a.o"), ws.at("b.o")] },
    );
    t.has(await first("-lnone"), { severity: "error", link: { kind: "missing-library", name: "none" } });
  }
});
