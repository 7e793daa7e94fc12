import { rememberedRemedies, type Remedy } from "../../remedies/remedy.js";
import type { Outcome } from "../events.js";
import { loadStamp, NEVER_BUILT, stalenessOf } from "../freshness/stamp.js";
import type { Session } from "../session.js";
import { cmakeInputs, type CMakeRequest } from "./cmake-inputs.js";

export function startingRemedies({ settings }: Session, { pkg }: CMakeRequest): Remedy[] {
  return settings.strict ? [] : rememberedRemedies(pkg);
}

/** Decides, without a lock or a process, whether a CMake package needs work. Returns its outcome if it needs none. */
export async function checkCMakePackage(session: Session, request: CMakeRequest): Promise<Outcome> {
  const stamp = loadStamp(request.pkg.dir);
  if (stamp === undefined) return { status: "would-build", reasons: [NEVER_BUILT] };
  const inputs = await cmakeInputs(session, request, startingRemedies(session, request));
  const { reasons } = stalenessOf(stamp, inputs, session.observer);
  return {
    status: reasons.length === 0 ? "up-to-date" : "would-build",
    reasons,
    model: stamp.configured?.records.model,
    remedies: reasons.length === 0 ? stamp.remedies : [],
  };
}
