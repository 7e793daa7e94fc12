import fc from "fast-check";
import t from "tap";
import { schedule } from "../../src/make/scheduling/schedule.js";

const turns = async (count) => {
  for (let turn = 0; turn < count; turn++) await new Promise(setImmediate);
};
const small = fc.nat(3);
const shapes = fc.array(
  fc.record({ uses: fc.array(fc.nat(), { maxLength: 3 }), ahead: small, rest: small, early: fc.boolean() }),
  {
    maxLength: 12,
  },
);

t.test("each package is built once and in order, and starts ahead only on finished headers", async (t) => {
  let headStarts = 0;
  const holds = async (packages, jobs) => {
    const plan = [];
    for (const [index, shape] of packages.entries()) {
      const after = index === 0 ? [] : [...new Set(shape.uses.map((each) => plan[each % index].pkg))];
      plan.push({ pkg: { index }, after, ...shape });
    }
    const [ended, hasHeaders, busy] = [new Set(), new Set(), new Set()];
    const faults = [];
    const work = async (planned, needed, count, headersReady) => {
      const { pkg, after, early } = planned;
      if (!after.every((each) => needed.has(each)) || busy.has(pkg) || ended.has(pkg)) faults.push(pkg);
      if (busy.add(pkg).size > jobs) faults.push("too many");
      await turns(count);
      if (early) {
        hasHeaders.add(pkg);
        headersReady();
      }
      await turns(count);
      busy.delete(pkg);
    };
    const worker = {
      async build(planned, headersReady) {
        await work(planned, ended, planned.rest, headersReady);
        for (const set of [ended, hasHeaders]) set.add(planned.pkg);
      },
      startAhead(planned, headersReady) {
        headStarts++;
        return work(planned, hasHeaders, planned.ahead, headersReady);
      },
    };
    await schedule(plan, jobs, worker, new AbortController().signal);
    return faults.length === 0 && ended.size === plan.length && busy.size === 0;
  };
  await t.resolves(fc.assert(fc.asyncProperty(shapes, fc.integer({ min: 1, max: 5 }), holds), { seed: 17 }));
  t.ok(headStarts > 20);
});
