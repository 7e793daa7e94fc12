import { inspect, isDeepStrictEqual } from "node:util";
import type { RosNode } from "../../ros/index.js";
import { ensure, numberParam, textParam, within, type StockNode } from "./assertions.js";

/** Checks that a parameter gets set, and to the expected value if one is given. */
export const paramtest: StockNode = { classname: "ParamTest", checks: { test_param: checkParam } };

async function checkParam(node: RosNode): Promise<void> {
  const target = await textParam(node, "~param_name_target");
  const expected = await node.getParam("~param_value_expected");
  const waitTime = await numberParam(node, "~wait_time", 20);
  ensure((await numberParam(node, "~test_duration", 5)) > 0, "the parameter ~test_duration must be above 0");

  const name = node.resolveName(target);
  ensure(await within(node, waitTime, () => node.hasParam(target)), `${name} was not set in ${waitTime} s`);
  const actual = await node.getParam(target);
  // Launch files pass an empty text on when their own caller expects no particular value.
  if (expected === undefined || expected === "") return;
  ensure(isDeepStrictEqual(actual, expected), `${name} is ${inspect(actual)}, not ${inspect(expected)}`);
}
