// Reference objectives for the benchmark problems. Their sources are in docs/benchmarks.md.

/** The best of the 18 runs in Table 6 of Araujo, Birgin, Kawamura and Ronconi. */
export const PUBLISHED = {
  P1: 634373,
  P2: 20670.9,
  P3: 472957,
  P4: 447707,
  P5: 18343.4,
  P6: 465060,
  P7: 407847,
  P8: 1543030,
};

/** The classes of `generate pedroso`: the best of the paper's Tables 2 and 3, and its worked example. */
export const PEDROSO = {
  p2i3t2: 453.6,
  p2i3t4: 955.885,
  p2i3t8: 3712.265,
  p2i3t16: 6022.32,
  p2i3t32: 16686.425,
  p4i6t4: 12.8,
  p4i6t8: 22.36,
  p4i6t16: 36.01,
  p4i6t32: 796.87,
};

/** Public problems, with the optimum where one is published. */
export const OTHERS = {
  "feed-a-reset": null,
  "feed-a-carryover": null,
  ftv33: 1286,
  "james-15x10": null,
};

/** Trigeiro's problems, with the optimum where Belvaux and Wolsey state one. */
export const TRIGEIRO = { G53: 74634, G62: 61746, G69: 130596, G72: 287929, X11429A: null, X12429A: null };

/** The least value in the logs of the repository that the problems come from. */
export const CARVALHO = {
  "1x15x10": 28159,
  "1x25x10": 76902,
  "1x25x15-a": 115981,
  "2x15x10-a": 56781,
  "2x20x10": 53533,
  "3x15x10-a": 32224,
};

/** MULTILSB: the best of three published methods, and MIPLIB 2017's value where it has the problem. */
export const MULTILSB = {
  "set1-21": { published: 12421.19 },
  "set2-01": { published: 52050.71 },
  "set3-09": { published: 182662.2, miplib: 176497.15 },
  "set3-10": { published: 188378.86, miplib: 185179.04 },
  "set3-15": { published: 128153.34, miplib: 124886 },
  "set4-30": { published: 262380.73 },
};
