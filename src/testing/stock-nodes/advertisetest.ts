import type { RosNode } from "../../ros/index.js";
import { unlessAbsent } from "../../ros/master-client.js";
import { probeService } from "../../ros/node/service-client.js";
import { allOf, ensure, expectations, waitForClock, within, type Expectation, type StockNode } from "./assertions.js";

/** Checks that each topic and service is advertised, with the right type, or that it is not. */
export const advertisetest: StockNode = {
  classname: "AdvertiseTest",
  checks: {
    test_advertise_services: (node) => checkAll(node, "~services", serviceType),
    test_advertise_topics: (node) => checkAll(node, "~topics", topicType),
  },
};

/** Undefined while nothing of this name is advertised. */
type FindType = (node: RosNode, name: string) => Promise<string | undefined>;

const topicType: FindType = async ({ master }, name) => new Map(await master.getPublishedTopics()).get(name);

const serviceType: FindType = async ({ master }, name) => {
  if ((await unlessAbsent(master.lookupService(name))) === undefined) return undefined;
  const type = await probeService({ master, signal: new AbortController().signal }, name).catch(() => undefined);
  return type ?? "a type that its provider does not tell";
};

async function checkAll(node: RosNode, param: string, findType: FindType): Promise<void> {
  const everything = [...(await expectations(node, "~topics")), ...(await expectations(node, "~services"))];
  ensure(everything.length > 0, `neither ${node.name}/topics nor ${node.name}/services lists anything`);
  await waitForClock(node);
  await allOf((await expectations(node, param)).map((expectation) => checkOne(node, expectation, findType)));
}

async function checkOne(node: RosNode, expected: Expectation, findType: FindType): Promise<void> {
  const name = node.resolveName(expected.name);
  let type: string | undefined;
  const found = await within(node, expected.timeout, async () => (type = await findType(node, name)) !== undefined);
  if (expected.negative) return ensure(!found, `${name} is advertised, and should not be`);
  ensure(found, `${name} was not advertised in ${expected.timeout} s`);
  ensure(type === (expected.type ?? type), `${name} is advertised as ${type}, not ${expected.type}`);
}
