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
  const stamp = loadStamp(request.pkg);
  if (stamp === undefined) return { status: "would-build", reasons: [NEVER_BUILT] };
  const applied = startingRemedies(session, request);
  const inputs = await cmakeInputs(session, request, applied);
  const { reasons } = stalenessOf(stamp, inputs, session.observer);
  const model = stamp.configured?.records.model;
  if (reasons.length > 0) return { status: "would-build", reasons, model, remedies: [] };
  const { remedies, hazards } = stamp;
  const warnings = hazards.length > 0 ? (await import("../../explain/crash-warnings.js")).describeHazards(hazards) : [];
  return { status: "up-to-date", reasons, model, remedies, applied, hazards, warnings };
}
