// These fix the text forms that the decoders read, and make `now()` in a plain timestamp UTC.

/** The server reports a change of these, so a pooler carries them to whichever process it picks. */
export const FOLLOWED_SETTINGS = "SET TIME ZONE 'UTC'; SET DateStyle = 'ISO'";

export const OTHER_SETTINGS = "SET bytea_output = 'hex'; SET extra_float_digits = 3";

/** `OTHER_SETTINGS` for one transaction, which leaves nothing behind for a pooler's other clients. */
export const LOCAL_SETTINGS =
  "SELECT pg_catalog.set_config('bytea_output', 'hex', true), pg_catalog.set_config('extra_float_digits', '3', true)";
