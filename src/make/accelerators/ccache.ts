// Keeps ccache from ever changing a result. What holds for every process of a build is in ../environment.ts.
import { readFileSync } from "node:fs";
import type { Edge } from "../../cmake/ninja-graph.js";
import { isScript } from "../../installed/toolchain.js";
import { isFile } from "../../system/files.js";
import type { Task } from "../task.js";

const ASSEMBLER_INCLUDE = /\.(include|incbin)\s*\\?"/;

/** The settings for one package's compiles. The user's own win. */
export function ccacheVariables(task: Task, compilers: readonly string[], edges: readonly Edge[]): NodeJS.ProcessEnv {
  const { env, launchers } = task.session;
  const compiles = edges.filter((edge) => edge.kind === "compile");
  if (launchers.ccache === undefined || compiles.length === 0) return {};
  return {
    CCACHE_PREFIX: env.CCACHE_PREFIX ?? launchers.distributor,
    // For the precompiled header. Without its direct mode, ccache sees __TIME__ expanded, and so is not sloppy at all.
    ...(compiles.some(({ flags }) => flags.includes("-fpch-preprocess")) && {
      CCACHE_SLOPPINESS: [env.CCACHE_SLOPPINESS ?? [], "time_macros"].flat().join(),
      CCACHE_PCH_EXTSUM: "1",
    }),
    ...(hasUnseenInputs(compilers, compiles) && { CCACHE_DISABLE: "1" }),
  };
}

/** ccache knows a compile by the preprocessor's output. That tells nothing of a wrapper script, nor of the assembler. */
function hasUnseenInputs(compilers: readonly string[], compiles: readonly Edge[]): boolean {
  const includesByAssembler = ({ inputs: [source = ""] }: Edge): boolean =>
    isFile(source) && ASSEMBLER_INCLUDE.test(readFileSync(source, "latin1"));
  // Any further input is from OBJECT_DEPENDS.
  const hasOtherData = ({ inputs }: Edge): boolean =>
    inputs.slice(1).some((file) => !/\.(h\w*|inl|inc|moc)$/i.test(file));
  return compilers.some(isScript) || compiles.some((edge) => hasOtherData(edge) || includesByAssembler(edge));
}
