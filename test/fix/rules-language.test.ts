// Each rule for older C++ mends a program, which must then print what it did with the compilers of its day.
import t from "tap";
import { fix, placesOf } from "../support/fixing.js";
import { make, pkg } from "../support/packages.js";
import { gccVersion } from "../support/platform.js";
import { rig } from "../support/rig.js";

const compilers = { GCC: {}, Clang: { CC: "clang", CXX: "clang++" } };

/** The rule, some declarations, an expression, and its value. */
const samples = [
  ["exception-specification", "int thrower() throw(int, char) { throw 4; }", "caught(thrower)", 4],
  [
    "exception-specification",
    "struct Loud { ~Loud() throw(int) { throw 5; } };\nint loud() { Loud(); return 0; }",
    "caught(loud)",
    5,
  ],
  ["register", "int kept() { register int n = 6; return n; }", "kept()", 6],
  ["bool-increment", "int raised() { bool b = true; if (b) b++; return b; }", "raised()", 1],
  [
    "typename",
    "template <class T> int first(std::set<T> s) { std::set<T>::iterator i = s.begin(); return *i; }",
    "first(std::set<int>{8})",
    8,
  ],
  ["extra-qualification", "struct Own { int Own::get() { return 9; } };", "Own().get()", 9],
  ["constexpr-member", "struct Gain { static const double k = 2.5; };", "Gain::k * 4", 10],
  ["literal-suffix", '#define UNIT "mm"\nconst char* label = "in "UNIT;', "std::string(label).size()", 5],
  ["make-pair", "int paired(int a) { return std::make_pair<int, char>(a, a).second; }", "paired(257)", 1],
  [
    "constructor-call",
    "struct Box { int n; Box(int n) : n(n) {} };\nint boxed() { Box b = Box::Box(3); return b.n; }",
    "boxed()",
    3,
  ],
  ["repeated-default", "int plus(int a, int b = 2);\nint plus(int a, int b = 2) { return a + b; }", "plus(1)", 3],
  [
    "explicit-bool",
    "bool reads(const char* s) { std::istringstream in(s); int n; return in >> n; }",
    'reads("1") * 2 + reads("x")',
    2,
  ],
  [
    "stream-comparison",
    "int lines(const char* s) { std::istringstream in(s); std::string l; int n = 0; while (getline(in, l) != NULL) n++; return n; }",
    'lines("a\\nb")',
    2,
  ],
  [
    "stream-comparison",
    "int empty() { std::istringstream in; int n; in >> n; return (NULL == in) * 2 + (0 != in); }",
    "empty()",
    2,
  ],
  [
    "std-name-clash",
    "typedef unsigned char byte;\nint wrapped() { using namespace std; set<byte> s; s.insert(2); return *s.begin(); }",
    "wrapped()",
    2,
  ],
  [
    "dependent-member",
    "template <class T> struct Root { T n = 4; };\ntemplate <class T> struct Leaf : Root<T> { std::set<T> all(); };\ntemplate <class T> std::set<T> Leaf<T>::all() { return {n}; }",
    "*Leaf<int>().all().begin()",
    4,
  ],
  ["narrowing", "signed char bytes[] = {1, 0xFF};", "bytes[1]", -1],
  ["null-pointer", "char* none() { return false; }", "none() == 0", 1],
  [
    "pointer-order",
    "int has(const char* p) { return p > 0; }\nint lacks(const char* p) { return p <= 0; }",
    'has("") * 2 + lacks("")',
    2,
  ],
  [
    "std-name-clash",
    "namespace mine { int data = 12; }\nnamespace user { using namespace std; using namespace mine; int get() { return data; } }",
    "user::get()",
    12,
  ],
  ["std-isnan", "int unknown(double x) { return isnan(x); }", "unknown(NAN) * 2 + unknown(1)", 2],
  [
    "dependent-member",
    "template <class T> struct Base { T size = 13; };\ntemplate <class T> struct Heir : Base<T> { T get() { return size; } };",
    "Heir<int>().get()",
    13,
  ],
  [
    "map-allocator",
    "std::map<char*, int, std::less<char*>, std::allocator<std::pair<const char*, int> > > byName;\nstd::map<int, int, std::less<int>, std::allocator<std::pair<int, int> > > byNumber;",
    "(byName[0] = 7) + (byNumber[0] = 7)",
    14,
  ],
  [
    "const-comparison",
    "struct Down { bool operator()(int a, int b) { return a > b; } };",
    "*std::set<int, Down>{1, 15}.begin()",
    15,
  ],
  [
    "missing-return",
    "int count = 0;\nbool step() { count += 8; }\nint stop() { if (count) return; count = 0; return 0; }\nint steps() { for (int i = 0; i < 2; i++) step(); stop(); return count; }",
    "steps()",
    16,
  ],
  ["missing-include", "int slept() { return usleep(0) + 17; }", "slept()", 17],
];

const program = (declarations, expressions) =>
  [
    ..."cmath cstdio map set sstream".split(" ").map((header) => `#include <${header}>`),
    ...declarations,
    "int main() {",
    ...expressions.map((expression) => `  printf("%d ", (int) (${expression}));`),
    "}",
    "",
  ].join("\n");
const inPackage = (files, ...cmake) => pkg("p", { cmake: ["rosbuild_add_executable(p p.cpp)", ...cmake], files });
const run = async (ws) => (await ws.exec([ws.at("p/p")])).all.trim();

for (const [compiler, env] of Object.entries(compilers)) {
  t.test(`old C++ comes to build without remedies, with ${compiler}`, async (t) => {
    const caught = "int caught(int (*f)()) { try { return f(); } catch (int n) { return n; } }";
    const source = program(
      [caught, ...samples.map((each) => each[1])],
      samples.map((each) => each[2]),
    );
    const ws = rig(
      t,
      inPackage({ "p.cpp": source }, "add_definitions(-std=c++17 -Werror=register -Werror=literal-suffix)"),
    );
    const { rules, reviews, stderr } = await fix(ws, [], { env });
    // Before version 11, GCC lets that one pass.
    const refused = samples.filter(([rule]) => rule !== "pointer-order" || compiler !== "GCC" || gccVersion() >= 11);
    t.strictSame(rules, [...new Set(refused.map(([rule]) => rule))].sort(), stderr);
    t.strictSame(reviews, []);
    t.equal((await make(ws, ["--strict"], { env })).exitCode, 0);
    t.equal(await run(ws), samples.map((each) => each[3]).join(" "));
  });

  t.test(`an added header changes no meaning, with ${compiler}`, async (t) => {
    const declarations = [
      '#include "base.h"',
      "template <class T> struct Heir : Base<T> { int get(T n) { return nice(n) + usleep(0); } };",
      "namespace inner {",
      '#include "sum.hpp"',
      "}",
    ];
    const ws = rig(
      t,
      inPackage(
        {
          "p.cpp": program([...declarations, "int cut();"], ["Heir<int>().get(0)", "inner::sum()", "cut()"]),
          "base.h": "template <class T> struct Base { int nice(T) { return 7; } };\n",
          "sum.hpp": "int sum() { int v[] = {1, 2}; return std::accumulate(v, v + 2, 0); }\n",
          "cut.cpp": "#include <cstdlib>\nint cut() { return abs(-2.5) * 2 + sqrt(0); }\n",
        },
        "target_sources(p PRIVATE cut.cpp)",
      ),
    );
    const { stderr } = await fix(ws, ["--strict"], { env });
    t.equal(await run(ws), "7 3 4", stderr);
  });
}

t.test("what has two readings is listed, and not edited", async (t) => {
  const doubtful = [
    'int used() { puts(""); }',
    "int user() { int n = 0; if (n == 0) n = (int) used(); return n; }",
    "template <class T> void bump(T& value) { value++; }",
    "int bumped() { bool b = false; int n = 1; bump(b); bump(n); return n; }",
    "int cut(void* p) { return (int) p; }",
  ];
  const source = program(doubtful, ["bumped()"]);
  const ws = rig(t, inPackage({ "p.cpp": source }, "add_definitions(-std=gnu++17)"));
  const { edits, reviews, stderr } = await fix(ws);
  t.strictSame([edits, ws.read("p/p.cpp")], [[], source]);
  t.strictSame([...new Set(placesOf(reviews))], ["p.cpp:6", "p.cpp:8", "p.cpp:10"]);
  t.match(stderr, "p still needs a remedy");
  t.equal(await run(ws), "2");
});

t.test("what no remedy lets through is explained, and not edited", async (t) => {
  const source = program(
    [
      "using std::abs;",
      "int gap(unsigned a, unsigned b) { return abs(a - b); }",
      "template <class T> struct Port { void close() {} };",
      "template <class T> struct Serial : Port<T> { void end(T fd) { close(fd); } };",
      "template struct Serial<int>;",
      "bool never(char* p) { return p < 0; }",
      "int twice(int n = 1);",
      "int twice(int n = 2) { return 2 * n; }",
    ],
    [],
  );
  const ws = rig(t, inPackage({ "p.cpp": source }));
  const { exitCode, edits, reviews } = await fix(ws);
  t.strictSame([exitCode, edits], [1, []]);
  t.match(reviews[0], { line: 7, rule: "unsigned-abs" });
});
