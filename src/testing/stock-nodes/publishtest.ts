import type { RosNode } from "../../ros/index.js";
import {
  allOf,
  ensure,
  expectations,
  rosSeconds,
  waitForClock,
  within,
  type Expectation,
  type StockNode,
} from "./assertions.js";

/** Checks that a message comes on each topic, or that none does. */
export const publishtest: StockNode = { classname: "PublishTest", checks: { test_publish: checkTopics } };

async function checkTopics(node: RosNode): Promise<void> {
  const topics = await expectations(node, "~topics");
  ensure(topics.length > 0, `the parameter ${node.resolveName("~topics")} lists no topic`);
  await waitForClock(node);
  await allOf(topics.map((topic) => checkTopic(node, topic)));
}

async function checkTopic(node: RosNode, { name, timeout, negative }: Expectation): Promise<void> {
  let heard = false;
  const { topic } = await node.subscribe(name, "*", () => (heard = true));
  await within(node, timeout, () => heard, rosSeconds);
  if (negative) ensure(!heard, `a message came on ${topic}, which should be silent`);
  else ensure(heard, `no message came on ${topic} in ${timeout} s`);
}
