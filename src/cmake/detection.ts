import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Toolchain } from "../installed/toolchain.js";
import { parseCMake, type Command } from "../listfiles/syntax.js";
import { DiagnosticError, fail } from "../system/diagnostic.js";
import { listFolder, remove } from "../system/files.js";
import { cacheFolder, rosRoot } from "../system/places.js";
import { captureProcess, isSuccess } from "../system/process/process.js";
import { loadState, saveState } from "../system/state.js";
import { readText } from "../system/text.js";

/** The files that make CMake skip compiler detection, which is nine tenths of a small package's configure. */
export type Detection = Readonly<Record<string, string>>;

const DETECTION_VERSION = 2;
const CACHE = "CMakeCache.txt";

/** Cache entries that describe the detecting project and its generator, not the compilers. */
const OWN_ENTRIES =
  /^(detect_|CMAKE_(CACHEFILE_DIR|HOME_DIRECTORY|PROJECT_|GENERATOR|EXTRA_GENERATOR|MAKE_PROGRAM|FIND_PACKAGE_REDIR|EXPORT_COMPILE|INSTALL_PREFIX))/;

/** Detects the compilers once per toolchain, and keeps the result in the cache folder. */
export async function detectCompilers(
  toolchain: Toolchain,
  env: NodeJS.ProcessEnv,
  signal: AbortSignal,
): Promise<Detection> {
  const file = join(cacheFolder(env), "toolchains", createHash("sha1").update(toolchain.identity).digest("hex"));
  const known = loadState<Detection>(file, DETECTION_VERSION);
  if (known !== undefined) return known;

  // All packages wait for this, so the two languages go side by side.
  const [c, cxx] = await Promise.all([detect("C", toolchain, env, signal), detect("CXX", toolchain, env, signal)]);
  const entries = new Set([c, cxx].flatMap((each) => each[CACHE]?.split("\n") ?? []));
  const detection = { ...c, ...cxx, [CACHE]: `${[...entries].join("\n")}\n` };
  try {
    saveState(file, detection, DETECTION_VERSION);
  } catch {
    // With no home folder to write to, each run detects for itself.
  }
  return detection;
}

async function detect(
  language: string,
  toolchain: Toolchain,
  env: NodeJS.ProcessEnv,
  signal: AbortSignal,
): Promise<Detection> {
  const tree = mkdtempSync(join(tmpdir(), "tsbuild-detect-"));
  try {
    const generator = toolchain.ninja
      ? ["-GNinja", `-DCMAKE_MAKE_PROGRAM=${toolchain.ninja.program}`]
      : ["-GUnix Makefiles"];
    const argv = [
      toolchain.cmake,
      "-S",
      join(rosRoot, "detect"),
      "-B",
      tree,
      `-Ddetect_language=${language}`,
      ...generator,
    ];
    const { exit, stderr } = await captureProcess({ argv, env, signal });
    if (!isSuccess(exit)) {
      fail(`CMake cannot use the ${language} compiler:\n${stderr.trim()}`, {
        hint: "check CC, CXX, CFLAGS and CXXFLAGS",
      });
    }
    return readDetection(tree);
  } finally {
    remove(tree);
  }
}

function readDetection(tree: string): Detection {
  const read = (path: string): string => readFileSync(join(tree, path), "utf8");
  const entries = read(CACHE)
    .split("\n")
    .filter((line) => /^\w/.test(line) && !OWN_ENTRIES.test(line));
  const version = listFolder(join(tree, "CMakeFiles")).find((name) => /^\d+\./.test(name)) ?? "";
  const results = listFolder(join(tree, "CMakeFiles", version))
    .filter((name) => name.endsWith(".cmake"))
    .map((name) => join("CMakeFiles", version, name));
  return {
    [CACHE]: entries.join("\n"),
    ...Object.fromEntries(results.map((path) => [path, read(path)])),
  };
}

const BEARS_ON_DETECTION =
  /CMAKE_(?!BUILD_TYPE|INSTALL_PREFIX|PREFIX_PATH|MODULE_PATH|\w+_LAUNCHER)|^(-C|--toolchain|--preset)/;

/**
 * Whether a package may have chosen its compilers or their flags by the time that CMake detects them, so that the
 * shared detection is not its own. Where a CMakeLists has no `project()`, CMake puts one before its first line.
 */
export function mayInfluenceDetection(source: string, args: readonly string[], env: NodeJS.ProcessEnv): boolean {
  if (env.CMAKE_TOOLCHAIN_FILE || args.some((arg) => BEARS_ON_DETECTION.test(arg))) return true;
  const file = join(source, "CMakeLists.txt");
  try {
    const { commands } = parseCMake(readText(file), file);
    const project = commands.findIndex(({ name }) => /^project$/i.test(name));
    const isHarmless = ({ name, text }: Command): boolean =>
      /^(cmake_minimum_required|cmake_policy)$/i.test(name) || /^include\s*\(.*\/rosbuild\.cmake"?\s*\)$/i.test(text);
    return (
      project >= 0 && !(commands.slice(0, project).every(isHarmless) && !/\bNONE\b/.test(commands[project]?.text ?? ""))
    );
  } catch (error) {
    // CMake will say what is wrong with it.
    if (error instanceof DiagnosticError) return false;
    throw error;
  }
}

/** Gives a build tree the cache of a first configure, so that nothing found or set earlier lingers. */
export function resetCache(tree: string, detection: Detection = {}): void {
  remove(join(tree, CACHE));
  for (const [path, content] of Object.entries(detection)) {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    writeFileSync(join(tree, path), content);
  }
}
