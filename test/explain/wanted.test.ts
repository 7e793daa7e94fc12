import t from "tap";
import { make, pkg } from "../support/packages.js";
import { manifest, rig } from "../support/rig.js";

const including = (name, header) =>
  pkg(name, { cmake: ["rosbuild_add_executable(p p.c)"], files: { "p.c": `#include <${header}>\n` } });
const installed = (...names) => names.map((name) => `Package: ${name}\nStatus: install ok installed\n`).join("\n");

t.test("a hint asks only for a package that has the file and is not installed", async (t) => {
  const headers = {
    known: "gsl/gsl_made_up.h",
    lacking: "Poco/MadeUp.h",
    present: "boost/made_up.hpp",
    retired: "opencv2/legacy/legacy.hpp",
    found: "acme/arm.h",
    bare: "made_up_config.h",
  };
  const ws = rig(t, {
    ...Object.assign({}, ...Object.entries(headers).map(([name, header]) => including(name, header))),
    "../dpkg/status": installed("libboost-dev"),
    "../bin/apt-file": `#!/bin/sh
echo 'libc6-dev: /usr/include/stdio.h
libgsl-dev: /usr/include/gsl/gsl_made_up.h
acme-doc: /usr/share/doc/acme/arm.h
libacme-dev: /usr/include/acme/arm.h
libother-dev: /usr/include/other/made_up_config.h'`,
  });
  const { packages } = await make(ws, ["-k"], { env: { PATH: `${ws.at("../bin")}:${ws.env.PATH}` } });
  const hints = Object.keys(headers).map((name) => packages[name].failure.diagnostics[0].hint);
  t.strictSame(
    hints.map((hint) => /apt-get install (.*)\)/.exec(hint)?.[1]),
    ["libgsl-dev", undefined, undefined, undefined, "libacme-dev", undefined],
  );
  t.match(hints, [/./, /no such file/, /no such file/, /no longer have it/, /./, /"apt-file search made_up/]);
});

t.test("a missing package gets a near match only for a slip of the fingers", async (t) => {
  const slips = { rosccp: "roscpp", std_msg: "std_msgs", sensr_msgs: "sensor_msgs", "nav-msgs": "nav_msgs" };
  const others = [
    "arm_msgs",
    "pr2_msgs",
    "gps_msgs",
    "mav_msgs",
    "tf3",
    "rosbug_x",
    "rxtools",
    "rosjava",
    "joy",
    "rosh",
  ];
  const ws = rig(t, { "p/manifest.xml": manifest([...Object.keys(slips), ...others]) });
  const { findings } = JSON.parse((await ws.tsbuild(["doctor", "--json"], { env: { TSBUILD_PREFIXES: "" } })).stdout);
  t.strictSame(
    findings.flatMap(({ message, hint }) =>
      /did you mean/.test(hint) ? [[message, hint].map((each) => each.split('"')[1])] : [],
    ),
    Object.entries(slips),
  );
});

t.test("a version that find_package turns down quietly is named", async (t) => {
  const asking = (name, request) =>
    pkg(name, {
      cmake: [
        "set(CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/../modules)",
        `find_package(${request} QUIET)`,
        'if(NOT Acme_FOUND)\nmessage(FATAL_ERROR "no luck")\nendif()',
      ],
    });
  const ws = rig(t, {
    ...asking("older", "Acme 5"),
    ...asking("exact", "Acme 3 EXACT"),
    ...asking("newer", "Acme 3"),
    ...asking("module", "Bolt 2"),
    "modules/FindBolt.cmake":
      "set(V 1.5)\ninclude(FindPackageHandleStandardArgs)\nfind_package_handle_standard_args(Bolt REQUIRED_VARS V VERSION_VAR V)",
    "../prefix/share/Acme/AcmeConfig.cmake": "",
    "../prefix/share/Acme/AcmeConfigVersion.cmake":
      "set(PACKAGE_VERSION 4.6)\nif(PACKAGE_FIND_VERSION_MAJOR EQUAL 4)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()",
  });
  const { packages } = await make(ws, ["-k", "--strict"], { env: { CMAKE_PREFIX_PATH: ws.at("../prefix") } });
  t.match(
    ["older", "exact", "newer", "module"].map((name) => packages[name].failure.diagnostics[0]?.message),
    [/Acme 5, .* 4\.6/, /Acme 3, .* 4\.6/, /Acme 3, .* 4\.6/, /Bolt 2, .* 1\.5/],
  );
});
