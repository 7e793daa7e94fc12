import type { FixRule } from "../fix-rule.js";
import { boostRules } from "./boost-rules.js";
import { cvBridgeRule } from "./cv-bridge.js";
import { eigenRules } from "./eigen-rules.js";
import { openCvNameRules } from "./opencv-names.js";
import { openCvRules, openCvVersionRule } from "./opencv-rules.js";
import { pclPointerRules } from "./pcl-pointer-rules.js";
import { pclRules } from "./pcl-rules.js";
import { rosRules } from "./ros-rules.js";
import { yamlRules } from "./yaml-rules.js";

/** Libraries whose interfaces have changed. A cloud's pointer fails as an old message does, so PCL comes before ROS. */
export const portRules: readonly FixRule[] = [
  openCvVersionRule,
  ...yamlRules,
  ...pclPointerRules,
  ...pclRules,
  ...eigenRules,
  ...boostRules,
  ...openCvRules,
  cvBridgeRule,
  ...rosRules,
  ...openCvNameRules,
];
