// Stands in for a heater: the temperature moves to the target by at most a degree in each step.
import { createNode } from "tsbuild/ros";

const node = await createNode("heater");
const limit = Number(await node.getParam("~limit", 100));
let celsius = 20;
let target = celsius;

const temperature = await node.advertise("temperature", "typescript_node/Temperature");
await node.serve("set_target", "typescript_node/SetTarget", (request) => {
  const accepted = request.celsius <= limit;
  if (accepted) target = request.celsius;
  else node.log.warn("%d is over the limit of %d", request.celsius, limit);
  return { accepted };
});

for (let seq = 0; node.ok; seq++) {
  celsius += Math.max(-1, Math.min(1, target - celsius));
  temperature.publish({ header: { seq, stamp: node.now(), frame_id: "tank" }, celsius });
  await node.sleep(0.02);
}
