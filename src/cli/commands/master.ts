import { InvalidArgumentError } from "commander";
import { DEFAULT_MASTER_PORT } from "../../ros/address.js";
import { startMaster } from "../../ros/master/master.js";
import { defineCommand, exitStatus, type Run } from "../command.js";

export const run: Run = async ({ args, env, signal }) => {
  const { port, host } = defineCommand("master", "Run a ROS master and parameter server, and print its URI.", [
    "tsbuild master",
    "tsbuild master --port 0           take a free port",
    "tsbuild master --host 0.0.0.0     let other machines in",
  ])
    .option("-p, --port <n>", "the port; 0 takes a free one", portNumber, DEFAULT_MASTER_PORT)
    .option("--host <host>", "listen on this address (default: loopback, unless ROS_HOSTNAME or ROS_IP is set)")
    .parse(args, { from: "user" })
    .opts<{ port: number; host?: string }>();

  const master = await startMaster({ port, host, env });
  process.stdout.write(`ROS_MASTER_URI=${master.uri}\n`);
  if (signal.aborted) await master.close();
  signal.addEventListener("abort", () => void master.close());
  await master.closed;
  return exitStatus.success;
};

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}
