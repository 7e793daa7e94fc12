// Configures a package and compiles its objects while its dependencies are still compiling and linking. The real build
// follows, and finds by its usual checks what has to be done again. So nothing here decides a result, and a failure is
// left for that build to meet.
import { filesOf, readListfiles, type Statement } from "../../listfiles/listfiles.js";
import { rememberedRemedies } from "../../remedies/remedy.js";
import { dependencyClosure } from "../../workspace/dependency-graph.js";
import type { Package } from "../../workspace/package.js";
import { carriedProjects } from "../carried/carried-list.js";
import type { PlannedPackage } from "../plan.js";
import type { HeadersReady } from "../scheduling/schedule.js";
import type { Session } from "../session.js";
import { Task } from "../task.js";
import { Attempt } from "./attempt.js";
import { checkCMakePackage } from "./check-stamp.js";
import { cmakeInputs } from "./cmake-inputs.js";

export interface HeadStart {
  /** Why the package was stale. The real build sees only what is left. */
  readonly reasons: readonly string[];
  readonly worked: boolean;
  readonly failed: boolean;
}

/** Commands whose answers do not depend on a package's binaries. */
const HARMLESS_COMMAND = /`\s*(rosboost-cfg|pkg-config|rospack find) [^`$;|&]*`/g;
const RUNS_CODE = /^(execute_process|exec_program|try_run|rosbuild_(include|invoke_rospack)|cmake_language)$/;

export async function startAhead(
  session: Session,
  { pkg, recipe, requested }: PlannedPackage,
  { headersReady, signal }: { readonly headersReady: HeadersReady; readonly signal: AbortSignal },
): Promise<HeadStart | undefined> {
  const { goal, target, dryRun, preClean } = session.settings;
  if (recipe.kind === "prebuilt" || recipe.kind === "nothing-to-build") return void headersReady();
  if (recipe.kind !== "cmake" && recipe.kind !== "described") return undefined;
  if (dryRun || !["all", "tests"].includes(goal) || (requested && (preClean || target !== undefined))) return undefined;

  let attempt: Attempt | undefined;
  const outcome = (failed: boolean): HeadStart | undefined =>
    attempt && { reasons: attempt.staleness.reasons, worked: attempt.worked, failed };
  try {
    if (!canStartAhead(session, pkg)) return undefined;
    const request = { pkg, recipe, targets: ["all"] };
    if ((await checkCMakePackage(session, request)).status === "up-to-date") return void headersReady();
    const inputs = await cmakeInputs(session, request, []);
    if (inputs.generator !== "Ninja") return undefined;
    await Task.perform(
      session,
      pkg,
      (task) => {
        task.startLog();
        attempt = new Attempt(task, inputs, new Set());
        return attempt.runAhead();
      },
      { headersReady, ahead: signal },
    );
    return outcome(false);
  } catch {
    return outcome(true);
  }
}

/** The checks would notice a stale answer, but could not undo what a command has done with one. */
function canStartAhead({ workspace }: Session, pkg: Package): boolean {
  if (rememberedRemedies(pkg).length + carriedProjects(pkg.dir).length > 0) return false;
  const below = dependencyClosure(workspace, [pkg]).filter((each) => each !== pkg && each.origin === "source");
  const exportsCode = below
    .flatMap(({ manifest }) => manifest.exports)
    .some(({ tag, attributes }) =>
      tag === "cpp"
        ? /`|\$\(/.test(Object.values(attributes).join(" ").replace(HARMLESS_COMMAND, ""))
        : ["rosbuild", "roslang"].includes(tag) && "cmake" in attributes,
    );
  if (exportsCode) return false;

  const { statements } = readListfiles({ name: pkg.name, dir: pkg.dir, read: filesOf(pkg.dir) });
  return !statements.some(({ name }) => RUNS_CODE.test(name)) && !(statements.some(looks) && statements.some(writes));
}

function looks({ name, args }: Statement): boolean {
  return /^find_(library|program|file|path)$/.test(name) || args.some((arg) => /^(EXISTS|GLOB\w*|IS_\w+)$/.test(arg));
}

function writes({ name, args: [mode = ""] }: Statement): boolean {
  if (name !== "file") return name === "configure_file" || name === "write_file";
  return !/^(GLOB\w*|READ|STRINGS|MAKE_DIRECTORY|\w+_PATH)$/.test(mode);
}
