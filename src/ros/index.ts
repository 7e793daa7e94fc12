export { RosError } from "./api.js";
export { MasterClient, type SystemState } from "./master-client.js";
export { Double, type ParamValue } from "./param-value.js";
export { DateTime } from "./xmlrpc/value.js";
