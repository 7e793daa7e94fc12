// Tests that run once for each CMake cannot tell that one is missing from the list.
import { execa } from "execa";
import t from "tap";
import { cmakes } from "../support/packages.js";
import { withCmake4 } from "../support/platform.js";

t.test("the tests that run on each CMake run on CMake 4", withCmake4, async (t) => {
  t.match((await execa(cmakes["CMake 4"], ["--version"])).stdout, /^cmake version 4\./);
});
