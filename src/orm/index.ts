export { type Aliased, aliased } from "./aliased.js";
export { containsEager, joinedLoad, type JoinedLoadOptions, type Loader, raiseLoad, selectinLoad } from "./loaders.js";
export type { RelationshipOptions } from "./mapping/declaration.js";
export { Model, type ModelClass, type ModelOptions } from "./model.js";
export { type Relationship, relationship } from "./relationship.js";
export type { SessionEvent } from "./session/events.js";
export type { GetOptions } from "./session/get.js";
export { Session, type SessionOptions } from "./session/session.js";
export type { Entity } from "./typing.js";
