import t from "tap";
import { checkExamplePrograms, cmakeInstall, examplesRig, generateAll } from "./stock-tools.js";

t.test("every example, as plain CMake, builds and installs, and its programs and tests run", async (t) => {
  const ws = examplesRig(t);
  const { out, order } = await generateAll(t, ws, "cmake");
  const { prefix, tests } = await cmakeInstall(t, ws, out, order);
  t.ok(tests >= 5, "CTest ran the gtests, the Python test, the rostest and the launch file check");

  ws.remove(`${out}/build`);
  const locate = (pkg, program) => [[`${prefix}/bin/${program}`, `${prefix}/lib/${pkg}/${program}`].find(ws.exists)];
  await checkExamplePrograms(t, ws, locate, { PYTHONPATH: `${prefix}/lib/python3/dist-packages` });
});
