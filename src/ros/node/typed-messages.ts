// Gives a type's name its TypeScript interface. Generated declarations augment "tsbuild/ros" to list them.
/* eslint-disable @typescript-eslint/no-empty-object-type -- generated declarations fill these in */

/** Each message's interface, by `package/Name`. */
export interface MessageTypes {}

/** Each service's `request` and `response` interfaces, by `package/Name`. */
export interface ServiceTypes {}

type Untyped = Record<string, unknown>;

/** The generated interface of a type, where there is one. */
export type MessageOf<Type> = Type extends "*"
  ? Uint8Array
  : Type extends keyof MessageTypes
    ? MessageTypes[Type]
    : Untyped;
export type RequestOf<Type> = ServiceOf<Type>["request" & keyof ServiceOf<Type>];
export type ResponseOf<Type> = ServiceOf<Type>["response" & keyof ServiceOf<Type>];
type ServiceOf<Type> = Type extends keyof ServiceTypes ? ServiceTypes[Type] : { request: Untyped; response: Untyped };
