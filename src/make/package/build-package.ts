// A package's way through a build starts here: check-stamp.ts, then, if there is work, rebuild.ts, retry.ts, attempt.ts.
import { emptyModel } from "../../model/model.js";
import { checkCMakePackage } from "./check-stamp.js";
import type { Outcome } from "../events.js";
import { buildFolder } from "../build-folder.js";
import type { Build, Order } from "../carried/build-carrier.js";
import { carriedProjects } from "../carried/carried-list.js";
import type { Work } from "./rebuild.js";
import type { PlannedPackage } from "../plan.js";
import type { Session } from "../session.js";
import { isProject } from "../../workspace/projects.js";
import type { HeadersReady } from "../scheduling/schedule.js";

/** Takes one package, whose dependencies are done, as far as the session's goal. */
export async function buildPackage(
  session: Session,
  { pkg, recipe, requested }: PlannedPackage,
  headersReady: HeadersReady,
): Promise<Outcome> {
  switch (recipe.kind) {
    case "impossible":
      return { status: "failed", reasons: [], failure: { diagnostics: recipe.diagnostics } };
    case "prebuilt":
    case "skipped":
    case "nothing-to-build":
      return { status: recipe.kind, reasons: [recipe.reason], model: emptyModel(pkg.name) };
  }
  const work = {
    pkg,
    targets: targetsFor(session, requested),
    preClean: session.settings.preClean && requested,
    headersReady,
  };
  const isAlone = recipe.kind === "make" || isProject(pkg) || session.settings.goal === "model";
  return isAlone ? buildAlone(session, { ...work, recipe }) : buildWithProjects(session, { ...work, recipe });
}

/** A package may link the libraries of plain CMake projects that it carries. Few do, so that code loads late. */
function buildWithProjects(session: Session, order: Order): Promise<Outcome> {
  return failingOnError(session, order, async () => {
    const first = carriedProjects(order.pkg.dir).length > 0 ? undefined : await buildAlone(session, order);
    if (first !== undefined && (first.status === "up-to-date" || session.settings.dryRun)) return first;
    const { buildCarrier } = await import("../carried/build-carrier.js");
    const build: Build = {
      alone: (each) => buildAlone(session, each),
      withProjects: (each) => buildWithProjects(session, each),
    };
    return buildCarrier(session, order, build, first);
  });
}

function buildAlone(session: Session, work: Work): Promise<Outcome> {
  return failingOnError(session, work, async () => {
    const { pkg, recipe, targets, preClean } = work;
    let check: Outcome = {
      status: "would-build",
      reasons: [preClean ? "--pre-clean was given" : "it has a Makefile of its own"],
    };
    if (recipe.kind !== "make" && !preClean) check = await checkCMakePackage(session, { pkg, recipe, targets });
    if (check.status === "up-to-date" || session.settings.dryRun) return check;

    // Only a build that has work to do pays for loading the code that does it.
    const { rebuildPackage } = await import("./rebuild.js");
    return rebuildPackage(session, work);
  });
}

async function failingOnError(session: Session, { pkg }: Work, build: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await build();
  } catch (error) {
    session.signal.throwIfAborted();
    const { failureOf } = await import("../failure.js");
    return { status: "failed", reasons: [], failure: failureOf(error, buildFolder(pkg).log) };
  }
}

function targetsFor({ settings: { goal, target } }: Session, requested: boolean): string[] {
  if (goal === "model" || goal === "configure") return [];
  const wanted = requested ? (target ?? goal) : "all";
  return wanted === "tests" ? ["all", "tests"] : [wanted];
}
