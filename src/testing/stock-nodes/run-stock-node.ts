import { messageOf, RosError } from "../../ros/api.js";
import { createNode, type NodeOptions, type RosNode } from "../../ros/index.js";
import { fail } from "../../system/diagnostic.js";
import type { Suite } from "../results/junit-write.js";
import type { TestCase } from "../results/results.js";
import { advertisetest } from "./advertisetest.js";
import { CheckFailure, wallSeconds, type Check, type StockNode } from "./assertions.js";
import { hztest } from "./hztest.js";
import { paramtest } from "./paramtest.js";
import { publishtest } from "./publishtest.js";

const stockNodes = new Map<string, StockNode>(Object.entries({ hztest, paramtest, publishtest, advertisetest }));

/** Runs our version of one of rostest's test nodes. */
export async function runStockNode(name: string, options: NodeOptions): Promise<Suite> {
  const stock = stockNodes.get(name);
  if (!stock) fail(`there is no test node "${name}"`, { hint: `choose from ${[...stockNodes.keys()].join(", ")}` });
  const started = wallSeconds();
  const node = await createNode(name, options).catch((error: unknown) => {
    if (error instanceof RosError) fail(error.message);
    throw error;
  });
  const cases = await Promise.all(
    Object.entries(stock.checks).map(async ([caseName, check]) => ({
      classname: stock.classname,
      name: caseName,
      ...(await outcomeOf(check, node)),
    })),
  );
  await node.shutdown();
  return { name, seconds: wallSeconds() - started, cases };
}

async function outcomeOf(check: Check, node: RosNode): Promise<Pick<TestCase, "status" | "message" | "seconds">> {
  const started = wallSeconds();
  try {
    await check(node);
    return { status: "passed", seconds: wallSeconds() - started };
  } catch (error) {
    const status = error instanceof CheckFailure ? "failed" : "error";
    return { status, message: messageOf(error), seconds: wallSeconds() - started };
  }
}
