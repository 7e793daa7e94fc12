import { hostname, networkInterfaces, userInfo } from "node:os";
import { fail } from "../../system/diagnostic.js";
import { didYouMean } from "../../system/suggest.js";
import type { LaunchConfig, LaunchNode, Machine } from "../config.js";

export function machineOf({ machine: name, place }: LaunchNode, { machines }: LaunchConfig): Machine | undefined {
  if (name === undefined) return undefined;
  const hint = didYouMean(name, machines.keys()) ?? `declare it, with <machine name="${name}" address="localhost"/>`;
  return machines.get(name) ?? fail(`there is no machine "${name}"`, { ...place, hint });
}

/** Decides by the address alone, with no look-up on the network. */
export function refuseRemote(node: LaunchNode, config: LaunchConfig): void {
  const machine = machineOf(node, config);
  if (machine === undefined || isLocal(machine)) return;
  const login = machine.user === undefined ? machine.address : `${machine.user}@${machine.address}`;
  fail(
    `the node ${node.name} is for the remote machine "${node.machine}" (${login}), and tsbuild starts only local nodes`,
    {
      ...node.place,
      hint: `give the machine address="localhost", or run the file with roslaunch`,
    },
  );
}

function isLocal({ address, user }: Machine): boolean {
  if (user !== undefined && user !== userInfo().username) return false;
  if (/^(localhost|::1|127(\.\d+){3})$/i.test(address) || address === hostname()) return true;
  return Object.values(networkInterfaces()).some((each) => each?.some((own) => own.address === address));
}
