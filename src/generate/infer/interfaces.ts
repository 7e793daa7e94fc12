// The files that code is generated from: messages, services, actions and dynamic_reconfigure scripts.
import { basename, join } from "node:path";
import { ACTION_SUFFIXES } from "../../messages/actions.js";
import type { PackageModel } from "../../model/model.js";
import { isFile, listFolder } from "../../system/files.js";

/** Each kind lives in the folder that its extension names. */
export const interfaceFolders = { messages: "msg", services: "srv", actions: "action", configs: "cfg" } as const;

export type InterfaceKind = keyof typeof interfaceFolders;
export type Interfaces = Pick<PackageModel, InterfaceKind>;

export const interfaceKinds = Object.keys(interfaceFolders) as InterfaceKind[];

/** The `.msg` files that a rosbuild build leaves in `msg/` for an action. */
export function actionMessages(action: string): string[] {
  return ACTION_SUFFIXES.map((part) => `msg/${basename(action, ".action")}${part}.msg`);
}

export function findInterfaces(dir: string): Interfaces {
  const list = (folder: string): string[] =>
    listFolder(join(dir, folder))
      .filter((name) => name.endsWith(`.${folder}`) && !name.startsWith(".") && isFile(join(dir, folder, name)))
      .map((name) => `${folder}/${name}`);
  const actions = list("action");
  const derived = actions.flatMap(actionMessages);
  const messages = list("msg").filter((file) => !derived.includes(file));
  return { messages, services: list("srv"), actions, configs: list("cfg") };
}
