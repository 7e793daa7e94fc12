import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { fail } from "../system/diagnostic.js";
import { isFile, listFolder, remove, statOf, writeIfChanged } from "../system/files.js";
import { cacheFolder, rosRoot } from "../system/places.js";
import { captureProcess, describeExit, isSuccess } from "../system/process/process.js";
import { shellWords } from "../system/shell.js";
import { loadState, saveState } from "../system/state.js";
import type { Installation, LibraryFlags } from "./pkg-config.js";
import { SYSTEM_BIN, SYSTEM_INCLUDE } from "./system-folders.js";

interface Answer extends LibraryFlags {
  /** The files that CMake read and their folders, each with what `stampOf` gave for it. */
  readonly stamps: Readonly<Record<string, string>>;
}

/** The parts that we read of the replies of CMake's file API. */
interface Reply {
  readonly inputs?: readonly { readonly path: string; readonly isCMake?: boolean; readonly isGenerated?: boolean }[];
  readonly compileGroups?: readonly {
    readonly includes?: readonly { readonly path: string }[];
    readonly defines?: readonly { readonly define: string }[];
    readonly compileCommandFragments?: readonly { readonly fragment: string }[];
  }[];
  readonly link?: { readonly commandFragments?: readonly { readonly fragment: string }[] };
}

/** The configs of ament packages run Python, and need the one that they were installed for. */
const SYSTEM_PYTHON = join(SYSTEM_BIN, "python3");

/** The flags that a package's CMake config gives. CMake is asked again only when a file that it read has changed. */
export async function cmakeConfigFlags(
  installation: Installation,
  name: string,
  config: string,
): Promise<LibraryFlags> {
  const { env, prefixes } = installation;
  const key = createHash("sha256")
    .update(JSON.stringify([config, prefixes, rosRoot, env.CXX]))
    .digest("hex");
  const file = join(cacheFolder(env), "cmake-configs", `${name}-${key.slice(0, 16)}`);
  const remembered = recall(file);
  if (remembered !== undefined) return remembered;

  const folder = mkdtempSync(join(tmpdir(), "tsbuild-probe-"));
  try {
    const answer = await probe(installation, name, config, folder);
    remember(file, answer);
    return answer;
  } finally {
    remove(folder);
  }
}

async function probe(installation: Installation, name: string, config: string, folder: string): Promise<Answer> {
  const api = join(folder, ".cmake", "api", "v1");
  for (const query of ["codemodel-v2", "cmakeFiles-v1"]) writeIfChanged(join(api, "query", query), "");
  const variables = {
    PACKAGE: name,
    [`${name}_DIR`]: dirname(config),
    CMAKE_PREFIX_PATH: installation.prefixes.join(";"),
    // The user's own flags are no part of the answer.
    CMAKE_BUILD_TYPE: "",
    CMAKE_CXX_FLAGS: "",
    CMAKE_EXE_LINKER_FLAGS: "",
    ...(isFile(SYSTEM_PYTHON) && { Python3_EXECUTABLE: SYSTEM_PYTHON, PYTHON_EXECUTABLE: SYSTEM_PYTHON }),
  };
  const definitions = Object.entries(variables).map(([variable, value]) => `-D${variable}=${value}`);
  const { exit, stderr } = await captureProcess({
    argv: [installation.env.TSBUILD_CMAKE || "cmake", "-S", join(rosRoot, "probe"), "-B", folder, ...definitions],
    env: { CMAKE_POLICY_VERSION_MINIMUM: "3.5", ...installation.env },
    signal: installation.signal,
  });
  if (!isSuccess(exit))
    fail(`CMake ${describeExit(exit)} while reading this config: ${stderr.trim()}`, { file: config });

  const reply = (kind: string): Reply => {
    const found = listFolder(join(api, "reply")).find((each) => each.startsWith(kind)) ?? kind;
    return JSON.parse(readFileSync(join(api, "reply", found), "utf8")) as Reply;
  };
  const read = (reply("cmakeFiles-").inputs ?? [])
    .filter(({ path, isCMake, isGenerated }) => isAbsolute(path) && !isCMake && !isGenerated)
    .flatMap(({ path }) => [path, dirname(path)]);
  const flags = flagsIn(reply("target-probe-"));
  const watched = [...read, ...flags.libs.filter(isAbsolute)];
  return { ...flags, stamps: Object.fromEntries(watched.map((path) => [path, stampOf(path)])) };
}

function flagsIn({ compileGroups, link }: Reply): LibraryFlags {
  const { includes = [], defines = [], compileCommandFragments = [] } = compileGroups?.[0] ?? {};
  const words = ({ fragment }: { fragment: string }): string[] => shellWords(fragment);
  return {
    cflags: [
      ...includes.filter(({ path }) => path !== SYSTEM_INCLUDE).map(({ path }) => `-I${path}`),
      ...defines.map(({ define }) => `-D${define}`),
      ...compileCommandFragments.flatMap(words),
    ],
    libs: (link?.commandFragments ?? []).flatMap(words).filter((word) => word !== "-rdynamic"),
  };
}

function stampOf(path: string): string {
  const stats = statOf(path);
  return stats === undefined ? "absent" : `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

function recall(file: string): Answer | undefined {
  const answer = loadState<Answer>(file);
  return answer && Object.entries(answer.stamps).every(([path, stamp]) => stampOf(path) === stamp) ? answer : undefined;
}

function remember(file: string, answer: Answer): void {
  try {
    saveState(file, answer);
  } catch {
    // With no cache the answer is slower, and as right.
  }
}
