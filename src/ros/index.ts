// The public `tsbuild/ros`.
export { RosError } from "./api.js";
export { MasterClient, type SystemState } from "./master-client.js";
export type { Time } from "./node/clock.js";
export { createNode, type NodeOptions } from "./node/create-node.js";
export type { Logger } from "./node/log.js";
export type { RosNode, WaitOptions } from "./node/node.js";
export type { ServiceServer } from "./node/services.js";
export type { AdvertiseOptions, Publisher, SubscribeOptions, Subscriber } from "./node/topics/topics.js";
export type { MessageOf, MessageTypes, RequestOf, ResponseOf, ServiceTypes } from "./node/typed-messages.js";
export { Double, type ParamValue } from "./param-value.js";
export { DateTime } from "./xmlrpc/value.js";
