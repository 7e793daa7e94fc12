// A package's way through a build starts here: check-stamp.ts, then, if there is work, rebuild.ts, retry.ts, attempt.ts.
import { emptyModel } from "../../model/model.js";
import { checkCMakePackage } from "./check-stamp.js";
import type { Outcome } from "../events.js";
import { failureOf } from "../failure.js";
import { buildFolder } from "../build-folder.js";
import type { PlannedPackage } from "../plan.js";
import type { Session } from "../session.js";

/** Takes one package, whose dependencies are done, as far as the session's goal. */
export async function buildPackage(session: Session, planned: PlannedPackage): Promise<Outcome> {
  try {
    return await follow(session, planned);
  } catch (error) {
    session.signal.throwIfAborted();
    return { status: "failed", reasons: [], failure: failureOf(error, buildFolder(planned.pkg.dir).log) };
  }
}

async function follow(session: Session, { pkg, recipe, requested }: PlannedPackage): Promise<Outcome> {
  const { settings } = session;
  switch (recipe.kind) {
    case "impossible":
      return { status: "failed", reasons: [], failure: { diagnostics: recipe.diagnostics } };
    case "prebuilt":
    case "skipped":
    case "nothing-to-build":
      return { status: recipe.kind, reasons: [recipe.reason], model: emptyModel(pkg.name) };
  }

  const targets = targetsFor(session, requested);
  const preClean = settings.preClean && requested;
  let check: Outcome = {
    status: "would-build",
    reasons: [preClean ? "--pre-clean was given" : "it has a Makefile of its own"],
  };
  if (recipe.kind !== "make" && !preClean) check = await checkCMakePackage(session, { pkg, recipe, targets });
  if (check.status === "up-to-date" || settings.dryRun) return check;

  // Only a build that has work to do pays for loading the code that does it.
  const { rebuildPackage } = await import("./rebuild.js");
  return rebuildPackage(session, { pkg, recipe, targets, preClean });
}

function targetsFor({ settings: { goal, target } }: Session, requested: boolean): string[] {
  if (goal === "model") return [];
  const wanted = requested ? (target ?? goal) : "all";
  return wanted === "tests" ? ["all", "tests"] : [wanted];
}
