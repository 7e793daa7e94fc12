import t from "tap";
import { pkg, printing } from "../support/packages.js";
import { rig } from "../support/rig.js";

t.test("programs get the libraries of a prefix that was not sourced", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      depends: ["upper"],
      cmake: ["rosbuild_add_executable(p p.c)"],
      files: { "p.c": printing("upper()", "int upper(void);") },
    }),
  );
  const prefix = ws.at("../prefix");
  ws.write({
    "../prefix/share/upper/package.xml": "<package><name>upper</name><version>1.0.0</version></package>",
    // With the undefined variable that Debian 13's catkin writes.
    "../prefix/lib/pkgconfig/upper.pc":
      "prefix=${upper_PREFIX}\nName: upper\nDescription: A library\nVersion: 1\nLibs: -L${prefix}/lib -lupper\n",
    "../prefix/lib/lower.c": "int lower(void) { return 42; }\n",
    "../prefix/lib/upper.c": "int lower(void);\nint upper(void) { return lower(); }\n",
  });
  const script = "cc -shared -fPIC lower.c -o liblower.so && cc -shared -fPIC upper.c -L. -llower -o libupper.so";
  await ws.exec(["sh", "-c", script], { cwd: "../prefix/lib" });
  const env = { TSBUILD_PREFIXES: prefix };

  const built = await ws.tsbuild(["make"], { env });
  t.equal(built.exitCode, 0, built.stderr);
  t.equal((await ws.tsbuild(["run", "p", "p"], { env })).all, "42");
  const variables = JSON.parse((await ws.tsbuild(["env", "--json"], { env })).stdout);
  t.equal((await ws.exec([ws.at("p/p")], { env: variables })).all, "42");
});
