// The public `tsbuild/ros`.
export { RosError } from "./api.js";
export { MasterClient, type SystemState } from "./master-client.js";
export type { Time } from "./node/clock.js";
export { createNode, type NodeOptions } from "./node/create-node.js";
export type { Logger } from "./node/log.js";
export type { MessageOf, RequestOf, ResponseOf, RosNode, WaitOptions } from "./node/node.js";
export type { ServiceServer } from "./node/services.js";
export type { AdvertiseOptions, Publisher, SubscribeOptions, Subscriber } from "./node/topics.js";
export { Double, type ParamValue } from "./param-value.js";
export { DateTime } from "./xmlrpc/value.js";

/* eslint-disable @typescript-eslint/no-empty-object-type -- generated declarations fill these in */

/** Each message's interface, by `package/Name`. */
export interface MessageTypes {}

/** Each service's `request` and `response` interfaces, by `package/Name`. */
export interface ServiceTypes {}
