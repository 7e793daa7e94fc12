import fc from "fast-check";
import fs from "node:fs";
import t from "tap";
import { baseAndApp, libraryExport, make, makeAndRun, noRos, pkg, printed, printing } from "../support/packages.js";
import { isAlive, until } from "../support/processes.js";
import { manifest, project, rig } from "../support/rig.js";

/** A package whose build writes half a file, says so, and hangs for as long as `hang` exists. */
const hanging = () => ({
  hang: "",
  ...pkg("p", {
    cmake: [
      "add_custom_command(OUTPUT ${PROJECT_SOURCE_DIR}/p.c COMMAND ${PROJECT_SOURCE_DIR}/write WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} USES_TERMINAL)",
      "rosbuild_add_executable(p p.c)",
    ],
    files: {
      whole: printing("7"),
      write:
        '#!/bin/sh\nhead -c 9 whole > p.c\necho $$ > ../pid\necho "half""way"\n[ ! -e ../hang ] || exec sleep 600\ncat whole > p.c\n',
    },
  }),
});

for (const [signal, exitCode] of [
  ["SIGINT", 130],
  ["SIGKILL", undefined],
]) {
  t.test(`after ${signal} no job survives, and the next build is right`, async (t) => {
    const ws = rig(t, hanging());
    const build = ws.tsbuild(["make", "--verbose"], { env: noRos });
    await printed(build, "halfway");
    build.kill(signal);
    t.equal((await build).exitCode, exitCode);
    await until(() => !isAlive(ws.read("pid").trim()));
    ws.remove("hang");
    t.equal(await makeAndRun(ws, "p/p"), "7");
  });
}

t.test("a second tsbuild waits for the first", async (t) => {
  const ws = rig(t, hanging());
  const first = ws.tsbuild(["make", "--verbose"], { env: noRos });
  await printed(first, "halfway");
  const second = ws.tsbuild(["make"], { env: noRos });
  await printed(second, "waiting for another tsbuild to finish with p");
  ws.remove("hang");
  first.kill("SIGINT");
  t.match(await second, { exitCode: 0, stderr: "waiting for another tsbuild" });
  t.equal((await ws.exec([ws.at("p/p")])).stdout, "7");
});

t.test("builds started together all succeed, and only one does the work", async (t) => {
  const ws = rig(t, baseAndApp());
  // With a spare job, one would compile app ahead and another link it.
  const builds = await Promise.all([1, 2, 3].map(() => make(ws, ["-j1"])));
  t.strictSame(
    builds.map(({ exitCode }) => exitCode),
    [0, 0, 0],
  );
  t.strictSame(builds.map(({ statuses }) => statuses.app).sort(), ["built", "up-to-date", "up-to-date"]);
  t.equal((await ws.exec([ws.at("app/app")])).stdout, "11");
});

t.test("damaged state is rebuilt", async (t) => {
  const ws = rig(t, baseAndApp());
  await make(ws);
  const state = [
    "build/tsbuild/stamp",
    "build/tsbuild/written/compile",
    ".tsbuild~/build.ninja",
    ".tsbuild~/CMakeFiles/rules.ninja",
    ".tsbuild~/.ninja_deps",
    ".tsbuild~/.ninja_log",
    ".tsbuild~/CMakeCache.txt",
    ".tsbuild~/tsbuild/edges",
  ];
  for (const [index, name] of state.entries()) {
    const file = ws.at("app", name);
    fs.truncateSync(file, fs.statSync(file).size >> 1);
    ws.write({ "base/include/base.h": `#define BASE ${index}\nint base(void);\n` });
    t.equal(await makeAndRun(ws, "app/app"), String(index + 1), name);
  }
});

t.test("a full disk is named, and the next build is right", async (t) => {
  const ws = rig(t, {
    ...hanging(),
    "p/write":
      "#!/bin/sh\nhead -c 9 whole > p.c\nif [ -e ../full ]; then cat whole > /dev/full; else cat whole > p.c; fi\n",
    full: "",
  });
  t.match(await make(ws), { exitCode: 1, stderr: "the disk is full" });
  ws.remove("full");
  t.equal(await makeAndRun(ws, "p/p"), "7");
});

t.test("build files that CMake cut short are not trusted", async (t) => {
  const cutting = '#!/bin/sh\n/usr/bin/cmake "$@" || exit\n[ ! -e ../../full ] || truncate -s 900 "$4/build.ninja"\n';
  const ws = rig(t, { ...baseAndApp(), "cutting-cmake": cutting });
  const options = { env: { TSBUILD_CMAKE: ws.at("cutting-cmake"), TSBUILD_CACHE_DIR: ws.home } };
  await make(ws, ["base"], options);
  ws.write({ full: "" });
  t.match(await make(ws, [], options), { exitCode: 1, stderr: "the disk is full" });
  ws.remove("full");
  t.equal(await makeAndRun(ws, "app/app", [], options), "11");
});

t.test("a read-only dependency is used as it is", async (t) => {
  const ws = rig(t, baseAndApp());
  await make(ws, ["base"]);
  ws.write({ "base/base.c": "no longer C" });
  // Permissions do not bind root, so the build runs as nobody, from a copy of tsbuild that nobody can read.
  for (const part of ["dist", "cmake", "package.json"])
    fs.cpSync(`${project}/${part}`, `${ws.home}/${part}`, { recursive: true });
  await ws.exec(["chmod", "-R", "a+rwX", ws.at("..")]);
  await ws.exec(["chmod", "-R", "a-w", "base"]);
  const options = { env: { ...noRos, TSBUILD_CACHE_DIR: ws.home }, uid: process.getuid() === 0 ? 65534 : undefined };
  const built = await ws.exec(["node", `${ws.home}/dist/cli.js`, "make", "app"], options);
  await ws.exec(["chmod", "-R", "u+w", "base"]);
  t.match(built.stderr, "base: prebuilt (its folder is read-only)");
  t.equal((await ws.exec([ws.at("app/app")])).stdout, "11");
});

t.test("after random edits and kills, an incremental build behaves as a clean one", async (t) => {
  const extra = (value) =>
    `extern int bonus;\n__attribute__((constructor)) static void add(void) { bonus += ${value}; }\n`;
  const start = {
    ...baseAndApp(),
    ...pkg("app", {
      depends: ["base"],
      cmake: ["include(value.cmake)", "file(GLOB sources *.c)", "rosbuild_add_executable(app ${sources})"],
      files: {
        "value.cmake": "add_definitions(-DLOCAL=0)",
        "app.c": printing("BASE + base() + LOCAL + EXPORTED + bonus", "#include <base.h>\nint bonus;"),
      },
    }),
    "base/manifest.xml": manifest([], libraryExport("base", "-DEXPORTED=0")),
  };
  const edits = [
    (value) => ({ "base/include/base.h": `#define BASE ${value}\nint base(void);\n` }),
    (value) => ({ "base/base.c": `int base(void) { return ${value}; }\n` }),
    (value) => ({ "base/manifest.xml": manifest([], libraryExport("base", `-DEXPORTED=${value}`)) }),
    (value) => ({ "app/value.cmake": `add_definitions(-DLOCAL=${value})` }),
    (value) => ({ [`app/extra${value % 3}.c`]: extra(value) }),
    (value) => ({ "app/include/base.h": `#define BASE ${value}\nint base(void);\n` }),
  ];
  const step = fc.record({
    edit: fc.nat(edits.length - 1),
    value: fc.integer({ min: 100, max: 999 }),
    backdate: fc.boolean(),
    signal: fc.constantFrom("SIGKILL", "SIGINT", undefined),
    // With --verbose, Ninja shows the commands that compile and link in place of their descriptions.
    at: fc.constantFrom("base: $ ", "app: $ ", "Build files have been", " -c ", " -shared "),
  });

  const ws = rig(t, start);
  const sources = { ...start };
  const landed = { SIGKILL: 0, SIGINT: 0 };
  for (const round of fc.sample(fc.array(step, { minLength: 3, maxLength: 3 }), {
    seed: 7,
    numRuns: 6,
    unbiased: true,
  })) {
    for (const { edit, value, backdate, signal, at } of round) {
      const files = edits[edit](value);
      Object.assign(sources, files);
      ws.write(files);
      if (backdate) for (const name of Object.keys(files)) fs.utimesSync(ws.at(name), 1e9, 1e9);
      const build = ws.tsbuild(["make", "--verbose"], { env: noRos });
      // An edit need not lead to the step that was drawn. That build runs to its end, and is not counted.
      if (signal)
        printed(build, at).then(
          () => build.kill(signal),
          () => {},
        );
      const ended = await build;
      if (ended.signal === "SIGKILL") landed.SIGKILL++;
      if (ended.exitCode === 130) landed.SIGINT++;
    }
    const clean = await makeAndRun(rig(t, sources), "app/app");
    t.match(clean, /^\d+$/);
    t.equal(await makeAndRun(ws, "app/app"), clean, JSON.stringify(round));
  }
  for (const [signal, count] of Object.entries(landed)) t.ok(count >= 2, `${signal} cut ${count} builds short`);
});
