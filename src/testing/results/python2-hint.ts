import { python2Failures } from "../../explain/python2-signs.js";
import { formatDiagnostic } from "../../system/diagnostic.js";
import { isFailure, type Results } from "./results.js";

/** Adds to the first failure what to do, if the test or one of its nodes failed for being Python 2. */
export function withPython2Hint(results: Results): Results {
  const failures = results.cases.filter(isFailure);
  const [first] = failures;
  if (first === undefined) return results;
  const causes = python2Failures([...failures.map(({ details }) => details), results.output].join("\n"));
  if (causes.length === 0) return results;
  const details = [(first.details ?? first.message)?.trimEnd(), ...causes.map((each) => formatDiagnostic(each))];
  return {
    ...results,
    cases: results.cases.with(results.cases.indexOf(first), { ...first, details: details.join("\n") }),
  };
}
