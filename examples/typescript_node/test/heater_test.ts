import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createNode } from "tsbuild/ros";

const node = await createNode("heater_test");
await node.waitForService("set_target");
after(() => node.shutdown());

const setTarget = (celsius: number) => node.call("set_target", "typescript_node/SetTarget", { celsius });

test("a target over the limit is refused", async () => {
  assert.deepEqual(await setTarget(90), { accepted: false });
});

test("the temperature reaches the target", async () => {
  assert.deepEqual(await setTarget(25), { accepted: true });
  await new Promise<void>((resolve, reject) => {
    node
      .subscribe("temperature", "typescript_node/Temperature", ({ celsius }) => celsius === 25 && resolve())
      .catch(reject);
  });
});
