import { AludelError } from "../syntax/errors.js";

export { AludelError };

/** A call was given something it cannot use, such as `undefined` for a value. */
export class ArgumentError extends AludelError {
  override name = "ArgumentError";
}

/** A statement has no meaning, or none in the chosen dialect. */
export class CompileError extends AludelError {
  override name = "CompileError";
}

/** A call is valid in itself, but not in the present state, such as on a closed connection. */
export class InvalidRequestError extends AludelError {
  override name = "InvalidRequestError";
}
