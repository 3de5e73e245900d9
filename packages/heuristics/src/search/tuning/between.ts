/** A range for `Random.magnitude` to draw from. */
export const between = (least: number, most: number): readonly [number, number] => [least, most];
