// Where ROS and the workspace lie must not matter. /opt and /usr/src are replaced in a private mount namespace.
import fs from "node:fs";
import t from "tap";
import { pkg } from "../support/packages.js";
import { succeeds } from "../support/platform.js";
import { unittestFile } from "../support/results.js";
import { cli, rig } from "../support/rig.js";

const unshare = ["unshare", "--mount", ...(process.getuid() === 0 ? [] : ["--map-root-user"])];
const MOUNT = 'mount --bind "$0/opt" /opt; mount --bind "$0/usr/src" /usr/src; cd "$1"; shift; exec "$@"';
const skip =
  ([cli, process.execPath].some((file) => /^\/(opt|usr\/src)\//.test(file)) && "Node or tsbuild would be hidden") ||
  (!succeeds(...unshare, "mount", "--bind", "/opt", "/opt") && "this user may not mount in a private namespace");

const program = {
  depends: ["upper"],
  cmake: [
    "add_custom_command(OUTPUT ${PROJECT_SOURCE_DIR}/step.h COMMAND sh step.sh WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})",
    "rosbuild_add_executable(app app.cpp step.h)",
    "rosbuild_add_pyunit(check.py)",
  ],
  files: {
    // It needs the remedy of <unistd.h>, which the system's own code never gets.
    "app.cpp": `#include <stdio.h>\n#include "step.h"\nextern "C" int upper();\nint main() { usleep(1); printf("%d\\n", upper() + STEP); }\n`,
    "step.sh": 'echo "#define STEP ${STEP:-0}" > step.h\n',
    "show.py": "#!/usr/bin/env python3\nimport upper\nprint(upper.VALUE)\n",
    prefixes: '#!/bin/sh\necho "$CMAKE_PREFIX_PATH"\n',
    "check.py": unittestFile(
      "import subprocess, upper",
      "self.assertEqual(subprocess.check_output('./app && ./show.py && upper_tool', shell=True), b'42\\n7\\ntool\\n')",
    ),
  },
};

/** A package whose library needs another of the prefix, with a Python module and a tool. */
const installing = (modules, linkFlags) => `
  mkdir -p bin share/upper lib/pkgconfig ${modules}
  echo '<package><name>upper</name><version>1.0.0</version></package>' > share/upper/package.xml
  printf 'Name: upper\\nDescription: A library\\nVersion: 1\\nLibs: -L%s/lib -lupper\\n' "$PWD" > lib/pkgconfig/upper.pc
  echo 'int lower(void) { return 42; }' | cc -shared -fPIC -x c - -o lib/liblower.so
  echo 'int lower(void); int upper(void) { return lower(); }' | cc -shared -fPIC -x c - -Llib -llower ${linkFlags} -o lib/libupper.so
  (cd ${modules} && echo 'VALUE = 7' > upper.py)
  printf '#!/bin/sh\\necho tool\\n' > bin/upper_tool && chmod +x bin/upper_tool`;

const layouts = {
  "Noetic, and a workspace under /usr/src": () => ({
    prefix: "/opt/ros/noetic",
    install: installing("lib/python3/dist-packages", ""),
    workspace: "/usr/src/app",
  }),
  "Noetic as Fedora and Arch have it, and a workspace beside it": () => ({
    prefix: "/opt/ros/noetic",
    install: installing("lib/python3.8/site-packages", ""),
    workspace: "/opt/ros/overlay_ws",
  }),
  "a conda prefix with a Python of its own, and a workspace under /opt": ({ home }) => ({
    prefix: `${home}/miniforge3/envs/ros`,
    install: `python3 -m venv --without-pip . && mkdir conda-meta ${installing("lib/python3.*/site-packages", "'-Wl,-rpath,$ORIGIN'")}`,
    workspace: "/opt/ws",
    env: { TSBUILD_PREFIXES: `${home}/miniforge3/envs/ros:/usr` },
  }),
};

for (const [title, layoutFor] of Object.entries(layouts)) {
  t.test(`with nothing sourced: ${title}`, { skip }, async (t) => {
    const ws = rig(t, { "opt/.keep": "", "usr/src/.keep": "" });
    const { prefix, install, workspace, env } = layoutFor(ws);
    ws.write(pkg(`.${workspace}/p`, program));
    fs.mkdirSync(prefix.startsWith(ws.home) ? prefix : ws.at(`.${prefix}`), { recursive: true });
    const inside = async (folder, script) => {
      const argv = [...unshare, "sh", "-ec", MOUNT, ws.root, folder, "sh", "-ec", script];
      return (await ws.exec(argv, { env: { ...env, ROS_PACKAGE_PATH: undefined, CLI: cli } })).all;
    };
    const shell = (script) => inside(workspace, `tsbuild() { node "$CLI" "$@"; }; ${script}`);
    t.equal(await inside(prefix, install), "");

    t.match(await shell("tsbuild test"), "Programs: 1 passed");
    t.equal(await shell("tsbuild run p app; tsbuild run p show.py; tsbuild run p prefixes"), `42\n7\n${prefix}`);
    t.equal(await shell('eval "$(tsbuild env)"; p/app; p/show.py; echo "$CMAKE_PREFIX_PATH"'), `42\n7\n${prefix}`);
    t.match(await shell("tsbuild make --dry-run --json"), '"status": "up-to-date"');
    t.equal(await shell("export STEP=1; tsbuild make >../log 2>&1; tsbuild run p app"), "43", "a script's variable");
  });
}
