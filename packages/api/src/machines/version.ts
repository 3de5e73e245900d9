/** Set by the bundler. */
declare const LOTSMITH_BUILD: string;

/** The release, and a digest of the search's sources: tasks' inputs change between builds of one release too. */
export const VERSION: string = LOTSMITH_BUILD;
