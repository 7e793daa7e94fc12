import { join, resolve } from "node:path";
import { planGeneration, type Language } from "../../messages/plan-generation.js";
import type { PackageModel } from "../../model/model.js";
import { dependencyOrder } from "../../workspace/dependency-graph.js";
import { isLanguageEnabled } from "../../workspace/language-plugins.js";
import { fingerprintOf, type Fingerprint } from "../freshness/fingerprint.js";
import type { Task } from "../task.js";
import { runConfigScripts, type Generated } from "./config-scripts.js";
import { lispFiles } from "./lisp-messages.js";

/** Generates the code for a package's messages, services, actions and `.cfg` files, and removes what is left over. */
export async function generateCode(
  task: Task,
  model: PackageModel,
): Promise<{ fingerprint: Fingerprint; worked: boolean }> {
  const steps = [await generateMessages(task, model), await runConfigScripts(task, model.configs)];
  return { fingerprint: fingerprintOf(steps.flatMap(({ facts }) => facts)), worked: steps.some((step) => step.worked) };
}

async function generateMessages(task: Task, model: PackageModel): Promise<Generated> {
  const { pkg, session } = task;
  const { workspace, observer } = session;
  const ledger = task.ledger("messages");
  const wantsTypes = pkg.manifest.dependencies.some(({ name }) => name === "rosts");
  const hasDefinitions = model.messages.length + model.services.length + model.actions.length > 0;
  if (!hasDefinitions && !wantsTypes) return { facts: [], worked: ledger.removeAll().length > 0 };

  return task.step("generate", undefined, async () => {
    const began = Date.now() + 1;
    const files = (paths: readonly string[]): string[] => paths.map((path) => resolve(pkg.dir, path));
    const ours = new Set(ledger.files());
    const libraries: [Language, string][] = [
      ["cpp", "roscpp"],
      ["python", "rospy"],
    ];
    if (wantsTypes) libraries.push(["typescript", "rosts"]);
    const located = new Set<string>();
    const dependencies = dependencyOrder(workspace, [pkg]).filter((each) => each !== pkg);

    const plan = planGeneration({
      pkg,
      // A .msg that we wrote came from an action, which may be gone by now.
      messages: files(model.messages).filter((file) => !ours.has(file)),
      services: files(model.services),
      actions: files(model.actions),
      languages: libraries.filter(([, library]) => isLanguageEnabled(workspace, library)).map(([language]) => language),
      locate: (name) => {
        located.add(name);
        return workspace.find(name)?.dir;
      },
      dependencies: dependencies.map(({ name }) => name),
    });
    const outputs = new Map([...plan.outputs, ...(await lispFiles(task, plan))]);
    const removed = ledger.removeExcept(new Set(outputs.keys()));
    const written = ledger.write(outputs);

    // The TypeScript types cover every message of every dependency, new ones too.
    const listed = wantsTypes ? dependencies.flatMap(({ dir }) => [join(dir, "msg"), join(dir, "srv")]) : [];
    observer.forget();
    const facts = [
      ...[...plan.inputs].filter((file) => !outputs.has(file)).map((file) => observer.fileReadSince(began, file)),
      ...[...outputs.keys()].map((file) => observer.fact("file", file)),
      ...[...located].map((name) => observer.fact("package", name)),
      ...listed.map((folder) => observer.fact("listing", folder)),
    ];
    return { facts, worked: removed.length + written.length > 0 };
  });
}
